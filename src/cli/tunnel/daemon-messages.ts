import { messages } from '../../core/i18n/messages.ts'

export const t = messages({
  'tunnel.needs-root': {
    en: 'A tunnel changes the machine’s network, and so needs root. Run it with sudo.',
    de: 'Ein Tunnel ändert das Netzwerk des Rechners und braucht daher root. Führe ihn mit sudo aus.',
    es: 'Un túnel cambia la red del equipo y por eso necesita root. Ejecútalo con sudo.',
    fr: 'Un tunnel modifie le réseau de la machine et a donc besoin de root. Lancez-le avec sudo.',
    pl: 'Tunel zmienia sieć komputera, więc wymaga uprawnień roota. Uruchom go przez sudo.',
  },
  'tunnel.running': {
    en: 'The Croft tunnel %{version} is running. Open:',
    de: 'Der Croft-Tunnel %{version} läuft. Öffne:',
    es: 'El túnel de Croft %{version} está en marcha. Abre:',
    fr: 'Le tunnel Croft %{version} est en marche. Ouvrez :',
    pl: 'Tunel Croft %{version} działa. Otwórz:',
  },
  'tunnel.wireguard-port': {
    en: 'Devices connect to UDP port %{port}. Open it in any firewall before this machine, and on it.',
    de: 'Geräte verbinden sich mit UDP-Port %{port}. Öffne ihn in jeder Firewall vor und auf diesem Rechner.',
    es: 'Los dispositivos se conectan al puerto UDP %{port}. Ábrelo en todo cortafuegos delante de este equipo y en él.',
    fr: 'Les appareils se connectent au port UDP %{port}. Ouvrez-le dans tout pare-feu devant cette machine et sur celle-ci.',
    pl: 'Urządzenia łączą się z portem UDP %{port}. Otwórz go w każdej zaporze przed tym komputerem i na nim.',
  },
  'tunnel.give-endpoint': {
    en: 'Start the tunnel once with --endpoint <public address or domain>.',
    de: 'Starte den Tunnel einmal mit --endpoint <öffentliche Adresse oder Domain>.',
    es: 'Inicia el túnel una vez con --endpoint <dirección pública o dominio>.',
    fr: 'Lancez le tunnel une fois avec --endpoint <adresse publique ou domaine>.',
    pl: 'Uruchom tunel raz z opcją --endpoint <adres publiczny lub domena>.',
  },
  'tunnel.stop': {
    en: 'Ctrl-C stops the tunnel and its traffic.',
    de: 'Strg-C stoppt den Tunnel und seinen Verkehr.',
    es: 'Ctrl-C detiene el túnel y su tráfico.',
    fr: 'Ctrl-C arrête le tunnel et son trafic.',
    pl: 'Ctrl-C zatrzymuje tunel i jego ruch.',
  },
  'tunnel.stopped': {
    en: 'The tunnel has stopped.',
    de: 'Der Tunnel ist gestoppt.',
    es: 'El túnel se ha detenido.',
    fr: 'Le tunnel est arrêté.',
    pl: 'Tunel został zatrzymany.',
  },
})
