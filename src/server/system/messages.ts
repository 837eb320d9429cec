import { messages } from '../../core/i18n/messages.ts'

export const t = messages({
  'system.too-many-notifications': {
    en: '%{id} is posting too many notifications. It can post the next one in %{seconds} s.',
    de: '%{id} sendet zu viele Mitteilungen. Die nächste ist in %{seconds} s möglich.',
    es: '%{id} está publicando demasiadas notificaciones. Podrá publicar la siguiente en %{seconds} s.',
    fr: '%{id} publie trop de notifications. La prochaine sera possible dans %{seconds} s.',
    pl: '%{id} wysyła zbyt wiele powiadomień. Następne będzie możliwe za %{seconds} s.',
  },
  'system.newer-notifications': {
    en: '%{file} was written by a newer version of Croft. Run that version, or remove the file to discard the notifications.',
    de: '%{file} stammt von einer neueren Croft-Version. Starte diese Version oder entferne die Datei, um die Mitteilungen zu verwerfen.',
    es: '%{file} fue escrito por una versión más reciente de Croft. Ejecuta esa versión o elimina el archivo para descartar las notificaciones.',
    fr: '%{file} a été écrit par une version plus récente de Croft. Lancez cette version, ou supprimez le fichier pour abandonner les notifications.',
    pl: 'Plik %{file} zapisała nowsza wersja Croft. Uruchom tę wersję albo usuń plik, aby odrzucić powiadomienia.',
  },
})
