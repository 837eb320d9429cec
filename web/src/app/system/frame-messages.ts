import { messages } from '#src/core/i18n/messages'

export const t = messages({
  'system.heading': {
    en: 'System',
    de: 'System',
    es: 'Sistema',
    fr: 'Système',
    pl: 'System',
  },
  'system.overview': {
    en: 'Overview',
    de: 'Übersicht',
    es: 'Resumen',
    fr: 'Aperçu',
    pl: 'Przegląd',
  },
  'system.general': {
    en: 'General',
    de: 'Allgemein',
    es: 'General',
    fr: 'Général',
    pl: 'Ogólne',
  },
  'system.security': {
    en: 'Security',
    de: 'Sicherheit',
    es: 'Seguridad',
    fr: 'Sécurité',
    pl: 'Bezpieczeństwo',
  },
  'system.mail': {
    en: 'Mail',
    de: 'E-Mail',
    es: 'Correo',
    fr: 'E-mail',
    pl: 'Poczta',
  },
  'system.diagnostics': {
    en: 'Diagnostics',
    de: 'Diagnose',
    es: 'Diagnóstico',
    fr: 'Diagnostic',
    pl: 'Diagnostyka',
  },
  'system.logs': {
    en: 'Logs',
    de: 'Protokoll',
    es: 'Registros',
    fr: 'Journaux',
    pl: 'Dzienniki',
  },
  'system.network': {
    en: 'Network',
    de: 'Netzwerk',
    es: 'Red',
    fr: 'Réseau',
    pl: 'Sieć',
  },
})
