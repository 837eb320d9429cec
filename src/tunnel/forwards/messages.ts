import { messages } from '../../core/i18n/messages.ts'

export const t = messages({
  'forward.bad-target': {
    en: 'Give a device’s address, with or without a port, such as 10.59.0.2:443.',
    de: 'Gib die Adresse eines Geräts an, mit oder ohne Port, etwa 10.59.0.2:443.',
    es: 'Indica la dirección de un dispositivo, con o sin puerto, como 10.59.0.2:443.',
    fr: 'Indiquez l’adresse d’un appareil, avec ou sans port, comme 10.59.0.2:443.',
    pl: 'Podaj adres urządzenia, z portem lub bez, na przykład 10.59.0.2:443.',
  },
  'forward.unknown': {
    en: 'No port forward begins at %{source}.',
    de: 'Bei %{source} beginnt keine Portweiterleitung.',
    es: 'Ningún reenvío de puertos empieza en %{source}.',
    fr: 'Aucune redirection de port ne commence à %{source}.',
    pl: 'Żadne przekierowanie portu nie zaczyna się od %{source}.',
  },
  'forward.ambiguous': {
    en: 'Two port forwards begin there. Name %{one} or %{other}.',
    de: 'Dort beginnen zwei Portweiterleitungen. Nenne %{one} oder %{other}.',
    es: 'Ahí empiezan dos reenvíos de puertos. Indica %{one} o %{other}.',
    fr: 'Deux redirections de port commencent là. Indiquez %{one} ou %{other}.',
    pl: 'Zaczynają się tam dwa przekierowania portów. Wskaż %{one} albo %{other}.',
  },
  'forward.not-a-server': {
    en: '“%{name}” is a client, and takes no connections from the internet. Make it a server first.',
    de: '„%{name}“ ist ein Client und nimmt keine Verbindungen aus dem Internet an. Mache es zuerst zu einem Server.',
    es: '«%{name}» es un cliente y no acepta conexiones de internet. Conviértelo primero en servidor.',
    fr: '« %{name} » est un client et n’accepte pas de connexions d’internet. Faites-en d’abord un serveur.',
    pl: '„%{name}” jest klientem i nie przyjmuje połączeń z internetu. Najpierw zmień go w serwer.',
  },
  'forward.too-many': {
    en: 'A tunnel has at most %{limit} port forwards. Remove one, or use a range.',
    de: 'Ein Tunnel hat höchstens %{limit} Portweiterleitungen. Entferne eine oder verwende einen Bereich.',
    es: 'Un túnel tiene como máximo %{limit} reenvíos de puertos. Elimina uno o usa un rango.',
    fr: 'Un tunnel a au plus %{limit} redirections de port. Supprimez-en une ou utilisez une plage.',
    pl: 'Tunel ma najwyżej %{limit} przekierowań portów. Usuń jedno albo użyj zakresu.',
  },
  'forward.past-the-end': {
    en: 'The range goes past port %{limit}, which is the last. Make it shorter.',
    de: 'Der Bereich geht über den letzten Port %{limit} hinaus. Verkürze ihn.',
    es: 'El rango pasa del puerto %{limit}, que es el último. Acórtalo.',
    fr: 'La plage dépasse le port %{limit}, qui est le dernier. Raccourcissez-la.',
    pl: 'Zakres wykracza poza ostatni port %{limit}. Skróć go.',
  },
  'forward.too-long': {
    en: 'A range of more than %{limit} ports must arrive at the same port numbers.',
    de: 'Ein Bereich mit mehr als %{limit} Ports muss bei denselben Portnummern ankommen.',
    es: 'Un rango de más de %{limit} puertos debe llegar a los mismos números de puerto.',
    fr: 'Une plage de plus de %{limit} ports doit arriver sur les mêmes numéros de port.',
    pl: 'Zakres dłuższy niż %{limit} portów musi trafiać na te same numery portów.',
  },
  'forward.taken-by-forward': {
    en: 'Port %{port} belongs to the port forward %{source} to “%{device}”. Remove that, or choose another port.',
    de: 'Port %{port} gehört zur Portweiterleitung %{source} zu „%{device}“. Entferne sie oder wähle einen anderen Port.',
    es: 'El puerto %{port} pertenece al reenvío %{source} hacia «%{device}». Elimínalo o elige otro puerto.',
    fr: 'Le port %{port} appartient à la redirection %{source} vers « %{device} ». Supprimez-la ou choisissez un autre port.',
    pl: 'Port %{port} należy do przekierowania %{source} do „%{device}”. Usuń je albo wybierz inny port.',
  },
  'forward.taken-by-tunnel': {
    en: 'Port %{port} is used by the tunnel itself. Choose another port.',
    de: 'Port %{port} wird vom Tunnel selbst verwendet. Wähle einen anderen Port.',
    es: 'El puerto %{port} lo usa el propio túnel. Elige otro puerto.',
    fr: 'Le port %{port} est utilisé par le tunnel lui-même. Choisissez un autre port.',
    pl: 'Port %{port} jest używany przez sam tunel. Wybierz inny port.',
  },
  'forward.taken-by-program': {
    en: 'Port %{port} is used by %{program} on the tunnel’s machine. Stop it, or choose another port.',
    de: 'Port %{port} wird auf dem Rechner des Tunnels von %{program} verwendet. Beende es oder wähle einen anderen Port.',
    es: 'El puerto %{port} lo usa %{program} en el equipo del túnel. Detenlo o elige otro puerto.',
    fr: 'Le port %{port} est utilisé par %{program} sur la machine du tunnel. Arrêtez-le ou choisissez un autre port.',
    pl: 'Port %{port} jest używany przez %{program} na komputerze tunelu. Zatrzymaj go albo wybierz inny port.',
  },
})
