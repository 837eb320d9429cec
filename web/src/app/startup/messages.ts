import { messages } from '#src/core/i18n/messages'

export const t = messages({
  'startup.starting': {
    en: 'Your server is starting',
    de: 'Dein Server startet',
    es: 'Tu servidor está arrancando',
    fr: 'Votre serveur démarre',
    pl: 'Twój serwer się uruchamia',
  },
  'startup.leaves': {
    en: 'This page moves on by itself when the server is ready.',
    de: 'Sobald er bereit ist, geht es hier von selbst weiter.',
    es: 'Esta página continuará sola cuando esté listo.',
    fr: 'Cette page s’actualisera d’elle-même quand il sera prêt.',
    pl: 'Ta strona odświeży się sama, gdy serwer będzie gotowy.',
  },
  'startup.silent': {
    en: 'Waiting for your server',
    de: 'Warten auf deinen Server',
    es: 'Esperando a tu servidor',
    fr: 'En attente de votre serveur',
    pl: 'Oczekiwanie na serwer',
  },
  'startup.silent-why': {
    en: 'It does not answer. This page keeps trying. If that takes long, check your connection, and that Croft is running.',
    de: 'Er antwortet nicht. Diese Seite versucht es weiter. Wenn das lange dauert, prüfe deine Verbindung und ob Croft läuft.',
    es: 'No responde. Esta página sigue intentándolo. Si tarda mucho, comprueba tu conexión y que Croft esté en marcha.',
    fr: 'Il ne répond pas. Cette page continue d’essayer. Si cela dure, vérifiez votre connexion et que Croft est en marche.',
    pl: 'Serwer nie odpowiada. Ta strona ponawia próby. Jeśli trwa to długo, sprawdź połączenie i to, czy Croft działa.',
  },
  'startup.failed': {
    en: 'Your server could not start',
    de: 'Dein Server konnte nicht starten',
    es: 'Tu servidor no pudo arrancar',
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
    en: 'Start Croft again on the server itself. This page moves on by itself when Croft is running.',
    de: 'Starte Croft auf dem Server selbst neu. Sobald es läuft, geht es hier von allein weiter.',
    es: 'Vuelve a iniciar Croft en el propio servidor. Esta página continuará sola cuando Croft esté en marcha.',
    fr: 'Relancez Croft sur le serveur lui-même. Cette page s’actualisera dès qu’il sera en marche.',
    pl: 'Uruchom Croft ponownie na samym serwerze. Ta strona odświeży się sama, gdy Croft zacznie działać.',
  },
})
