import { messages } from '#src/core/i18n/messages'

export const t = messages({
  'home.heading': {
    en: 'Your services',
    de: 'Deine Dienste',
    es: 'Tus servicios',
    fr: 'Vos services',
    pl: 'Twoje usługi',
  },
  'home.summary': {
    en: '%{running} of %{total} running',
    de: '%{running} von %{total} in Betrieb',
    es: '%{running} de %{total} en marcha',
    fr: '%{running} sur %{total} en marche',
    pl: 'Działa %{running} z %{total}',
  },
  'home.add': {
    en: 'Add a service',
    de: 'Dienst hinzufügen',
    es: 'Añadir un servicio',
    fr: 'Ajouter un service',
    pl: 'Dodaj usługę',
  },
  'home.empty': {
    en: 'No services yet',
    de: 'Noch keine Dienste',
    es: 'Aún no hay servicios',
    fr: 'Aucun service pour l’instant',
    pl: 'Nie ma jeszcze usług',
  },
  'home.empty-how': {
    en: 'Each service installs in one click, and runs in its own sandbox on this machine. Pick one below, or look through the marketplace.',
    de: 'Jeder Dienst wird mit einem Klick installiert und läuft in einer eigenen Sandbox auf diesem Rechner. Wähle unten einen aus oder sieh dich im Marktplatz um.',
    es: 'Cada servicio se instala con un clic y funciona en su propio entorno aislado en esta máquina. Elige uno abajo o explora la tienda.',
    fr: 'Chaque service s’installe en un clic et tourne dans son propre bac à sable sur cette machine. Choisissez-en un ci-dessous ou parcourez le catalogue.',
    pl: 'Każda usługa instaluje się jednym kliknięciem i działa we własnej piaskownicy na tym komputerze. Wybierz jedną poniżej albo przejrzyj sklep.',
  },
  'home.browse': {
    en: 'Browse the marketplace',
    de: 'Zum Marktplatz',
    es: 'Explorar la tienda',
    fr: 'Parcourir le catalogue',
    pl: 'Przeglądaj sklep',
  },
  'home.healthy': {
    en: 'All health checks pass',
    de: 'Alle Prüfungen bestanden',
    es: 'Supera todas las comprobaciones',
    fr: 'Tous les contrôles réussissent',
    pl: 'Wszystkie testy stanu zaliczone',
  },
})
