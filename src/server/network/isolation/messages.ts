import { messages } from '../../../core/i18n/messages.ts'

export const t = messages({
  'isolation.itself': {
    en: '%{id} can always reach itself. Name two different services.',
    de: '%{id} erreicht sich selbst immer. Nenne zwei verschiedene Dienste.',
    es: '%{id} siempre puede conectarse consigo mismo. Indica dos servicios distintos.',
    fr: '%{id} peut toujours se joindre lui-même. Indiquez deux services différents.',
    pl: '%{id} zawsze może połączyć się ze sobą. Podaj dwie różne usługi.',
  },
  'isolation.dependency': {
    en: '%{from} depends on %{to}, and so can always reach it. To end that, set %{from} up not to use it, or uninstall one of them.',
    de: '%{from} hängt von %{to} ab und erreicht es deshalb immer. Um das zu beenden, richte %{from} so ein, dass es ohne auskommt, oder deinstalliere eines von beiden.',
    es: '%{from} depende de %{to}, así que siempre puede conectarse a él. Para evitarlo, configura %{from} para que no lo use o desinstala uno de los dos.',
    fr: '%{from} dépend de %{to} et peut donc toujours le joindre. Pour y mettre fin, configurez %{from} pour qu’il s’en passe, ou désinstallez l’un des deux.',
    pl: '%{from} zależy od %{to}, więc zawsze może się z nim łączyć. Aby to zmienić, skonfiguruj %{from} tak, by go nie używał, albo odinstaluj jedną z tych usług.',
  },
})
