import { messages } from '../core/i18n/messages.ts'

export const t = messages({
  'tunnel.bad-name': {
    en: 'Use one line of 1 to %{limit} characters.',
    de: 'Verwende eine Zeile mit 1 bis %{limit} Zeichen.',
    es: 'Usa una sola línea de 1 a %{limit} caracteres.',
    fr: 'Utilisez une seule ligne de 1 à %{limit} caractères.',
    pl: 'Użyj jednego wiersza o długości od 1 do %{limit} znaków.',
  },
  'tunnel.bad-ip': {
    en: 'Give an IPv4 address, such as 10.59.0.2.',
    de: 'Gib eine IPv4-Adresse an, etwa 10.59.0.2.',
    es: 'Indica una dirección IPv4, como 10.59.0.2.',
    fr: 'Indiquez une adresse IPv4, comme 10.59.0.2.',
    pl: 'Podaj adres IPv4, na przykład 10.59.0.2.',
  },
  'tunnel.bad-network': {
    en: 'Give an IPv4 network, such as 10.59.0.0/24.',
    de: 'Gib ein IPv4-Netz an, etwa 10.59.0.0/24.',
    es: 'Indica una red IPv4, como 10.59.0.0/24.',
    fr: 'Indiquez un réseau IPv4, comme 10.59.0.0/24.',
    pl: 'Podaj sieć IPv4, na przykład 10.59.0.0/24.',
  },
  'tunnel.bad-endpoint': {
    en: 'The endpoint is the tunnel’s public IP address or domain, without a port, such as tunnel.example.com.',
    de: 'Der Endpunkt ist die öffentliche IP-Adresse oder Domain des Tunnels, ohne Port, etwa tunnel.example.com.',
    es: 'El punto de conexión es la dirección IP pública o el dominio del túnel, sin puerto, como tunnel.example.com.',
    fr: 'Le point d’accès est l’adresse IP publique ou le domaine du tunnel, sans port, comme tunnel.example.com.',
    pl: 'Punkt końcowy to publiczny adres IP lub domena tunelu, bez portu, na przykład tunnel.example.com.',
  },
  'tunnel.first-subnet': {
    en: 'Home',
    de: 'Zuhause',
    es: 'Casa',
    fr: 'Maison',
    pl: 'Dom',
  },
  'tunnel.server-directory': {
    en: '%{path} belongs to a Croft server. Give the tunnel its own --data-dir.',
    de: '%{path} gehört zu einem Croft-Server. Gib dem Tunnel ein eigenes --data-dir.',
    es: '%{path} pertenece a un servidor Croft. Dale al túnel su propio --data-dir.',
    fr: '%{path} appartient à un serveur Croft. Donnez au tunnel son propre --data-dir.',
    pl: '%{path} należy do serwera Croft. Podaj tunelowi własny --data-dir.',
  },
  'tunnel.already-running': {
    en: 'Another tunnel is using %{path}. Stop it with "croft tunnel shutdown", or give this one its own --data-dir.',
    de: 'Ein anderer Tunnel verwendet %{path}. Beende ihn mit "croft tunnel shutdown" oder gib diesem ein eigenes --data-dir.',
    es: 'Otro túnel está usando %{path}. Detenlo con "croft tunnel shutdown" o dale a este su propio --data-dir.',
    fr: 'Un autre tunnel utilise %{path}. Arrêtez-le avec "croft tunnel shutdown" ou donnez à celui-ci son propre --data-dir.',
    pl: 'Inny tunel używa %{path}. Zatrzymaj go poleceniem "croft tunnel shutdown" albo podaj temu własny --data-dir.',
  },
  'tunnel.port-taken': {
    en: 'Port %{port} is used by %{program}. Stop it, or choose another port with %{option}.',
    de: 'Port %{port} wird von %{program} verwendet. Beende es oder wähle mit %{option} einen anderen Port.',
    es: 'El puerto %{port} lo usa %{program}. Detenlo o elige otro puerto con %{option}.',
    fr: 'Le port %{port} est utilisé par %{program}. Arrêtez-le ou choisissez un autre port avec %{option}.',
    pl: 'Port %{port} jest używany przez %{program}. Zatrzymaj go albo wybierz inny port opcją %{option}.',
  },
  'tunnel.listen-not-local': {
    en: 'This machine does not have the address %{address}. Give --listen one that it has.',
    de: 'Dieser Rechner hat die Adresse %{address} nicht. Gib bei --listen eine an, die er hat.',
    es: 'Este equipo no tiene la dirección %{address}. Indica en --listen una que tenga.',
    fr: 'Cette machine n’a pas l’adresse %{address}. Indiquez à --listen une adresse qu’elle possède.',
    pl: 'Ten komputer nie ma adresu %{address}. Podaj w --listen taki, który ma.',
  },
})
