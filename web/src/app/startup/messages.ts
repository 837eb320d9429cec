import { messages } from '#src/core/i18n/messages'

export const t = messages({
  'startup.starting': {
    en: 'Your server is starting',
    de: 'Ihr Server startet',
    es: 'Su servidor está arrancando',
    fr: 'Votre serveur démarre',
    pl: 'Twój serwer się uruchamia',
  },
  'startup.leaves': {
    en: 'This page opens by itself when it is ready.',
    de: 'Diese Seite öffnet sich von selbst, sobald er bereit ist.',
    es: 'Esta página se abrirá sola cuando esté listo.',
    fr: 'Cette page s’ouvrira d’elle-même quand il sera prêt.',
    pl: 'Ta strona otworzy się sama, gdy będzie gotowy.',
  },
  'startup.silent': {
    en: 'Waiting for your server',
    de: 'Warten auf Ihren Server',
    es: 'Esperando a su servidor',
    fr: 'En attente de votre serveur',
    pl: 'Oczekiwanie na serwer',
  },
  'startup.silent-why': {
    en: 'It does not answer. This page keeps trying. If that takes long, check your connection, and that Croft is running.',
    de: 'Er antwortet nicht. Diese Seite versucht es weiter. Dauert das lange, prüfen Sie Ihre Verbindung und ob Croft läuft.',
    es: 'No responde. Esta página sigue intentándolo. Si tarda mucho, compruebe su conexión y que Croft esté en marcha.',
    fr: 'Il ne répond pas. Cette page continue d’essayer. Si cela dure, vérifiez votre connexion et que Croft est en marche.',
    pl: 'Nie odpowiada. Ta strona próbuje dalej. Jeśli to potrwa, sprawdź połączenie i to, czy Croft działa.',
  },
  'startup.failed': {
    en: 'Your server could not start',
    de: 'Ihr Server konnte nicht starten',
    es: 'Su servidor no pudo arrancar',
    fr: 'Votre serveur n’a pas pu démarrer',
    pl: 'Twój serwer nie mógł wystartować',
  },
  'startup.last-attempt': {
    en: 'Last attempt: %{time}',
    de: 'Letzter Versuch: %{time}',
    es: 'Último intento: %{time}',
    fr: 'Dernière tentative : %{time}',
    pl: 'Ostatnia próba: %{time}',
  },
  'startup.cause': {
    en: 'What went wrong',
    de: 'Was schiefging',
    es: 'Qué falló',
    fr: 'Ce qui a échoué',
    pl: 'Co poszło nie tak',
  },
  'startup.remedy': {
    en: 'What to do',
    de: 'Was zu tun ist',
    es: 'Qué hacer',
    fr: 'Que faire',
    pl: 'Co zrobić',
  },
  'startup.retry': {
    en: 'Start again',
    de: 'Erneut starten',
    es: 'Volver a arrancar',
    fr: 'Redémarrer',
    pl: 'Uruchom ponownie',
  },
  'startup.start-there': {
    en: 'Start Croft again on the server itself. This page opens by itself when it is running.',
    de: 'Starten Sie Croft auf dem Server selbst neu. Diese Seite öffnet sich von selbst, sobald es läuft.',
    es: 'Vuelva a iniciar Croft en el propio servidor. Esta página se abrirá sola cuando esté en marcha.',
    fr: 'Relancez Croft sur le serveur lui-même. Cette page s’ouvrira d’elle-même dès qu’il sera en marche.',
    pl: 'Uruchom Croft ponownie na samym serwerze. Ta strona otworzy się sama, gdy będzie działał.',
  },
})
