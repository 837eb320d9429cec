import { messages } from '../../core/i18n/messages.ts'

export const t = messages({
  'web.not-built': {
    en: 'Croft is running, but its web interface has not been built. Run "npm run build".',
    de: 'Croft läuft, aber die Weboberfläche wurde nicht gebaut. Führe "npm run build" aus.',
    es: 'Croft está en marcha, pero su interfaz web no se ha compilado. Ejecuta "npm run build".',
    fr: 'Croft est en marche, mais son interface web n’a pas été compilée. Lancez "npm run build".',
    pl: 'Croft działa, ale jego interfejs WWW nie został zbudowany. Uruchom "npm run build".',
  },
})
