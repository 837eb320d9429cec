import { messages } from '#src/core/i18n/messages'

export const t = messages({
  'lan-name.heading': {
    en: 'Name on your network',
    de: 'Name in deinem Netzwerk',
    es: 'Nombre en tu red',
    fr: 'Nom sur votre réseau',
    pl: 'Nazwa w twojej sieci',
  },
  'lan-name.about': {
    en: 'Devices on your network find the server as %{name}.',
    de: 'Geräte in deinem Netzwerk finden den Server als %{name}.',
    es: 'Los dispositivos de tu red encuentran el servidor como %{name}.',
    fr: 'Les appareils de votre réseau trouvent le serveur sous le nom %{name}.',
    pl: 'Urządzenia w twojej sieci znajdują serwer jako %{name}.',
  },
  'lan-name.silent': {
    en: 'The server announces no name now.',
    de: 'Der Server gibt zurzeit keinen Namen bekannt.',
    es: 'El servidor no anuncia ningún nombre ahora.',
    fr: 'Le serveur n’annonce aucun nom pour l’instant.',
    pl: 'Serwer nie ogłasza teraz żadnej nazwy.',
  },
  'lan-name.label': {
    en: 'Name before .local',
    de: 'Name vor .local',
    es: 'Nombre antes de .local',
    fr: 'Nom avant .local',
    pl: 'Nazwa przed .local',
  },
  'lan-name.hint': {
    en: 'If you change it, saved links with the old name stop working.',
    de: 'Wenn du ihn änderst, funktionieren gespeicherte Links mit dem alten Namen nicht mehr.',
    es: 'Si lo cambias, los enlaces guardados con el nombre anterior dejan de funcionar.',
    fr: 'Si vous le changez, les liens enregistrés avec l’ancien nom cesseront de fonctionner.',
    pl: 'Jeśli ją zmienisz, zapisane linki ze starą nazwą przestaną działać.',
  },
  'lan-name.question': {
    en: 'Give up %{name}?',
    de: '%{name} aufgeben?',
    es: '¿Dejar de usar %{name}?',
    fr: 'Abandonner %{name} ?',
    pl: 'Zrezygnować z %{name}?',
  },
  'lan-name.rename': {
    en: 'Rename',
    de: 'Umbenennen',
    es: 'Cambiar nombre',
    fr: 'Renommer',
    pl: 'Zmień nazwę',
  },
  'problems.heading': {
    en: 'Network problems',
    de: 'Netzwerkprobleme',
    es: 'Problemas de red',
    fr: 'Problèmes de réseau',
    pl: 'Problemy z siecią',
  },
})
