import { messages } from '#src/core/i18n/messages'

export const t = messages({
  'service.sections': {
    en: 'Sections',
    de: 'Bereiche',
    es: 'Secciones',
    fr: 'Sections',
    pl: 'Sekcje',
  },
  'service.overview': {
    en: 'Overview',
    de: 'Übersicht',
    es: 'Resumen',
    fr: 'Aperçu',
    pl: 'Przegląd',
  },
  'service.instructions': {
    en: 'Instructions',
    de: 'Anleitung',
    es: 'Instrucciones',
    fr: 'Instructions',
    pl: 'Instrukcja',
  },
  'service.actions': {
    en: 'Actions',
    de: 'Aktionen',
    es: 'Acciones',
    fr: 'Actions',
    pl: 'Akcje',
  },
  'service.logs': {
    en: 'Logs',
    de: 'Protokoll',
    es: 'Registros',
    fr: 'Journaux',
    pl: 'Dzienniki',
  },
  'service.resources': {
    en: 'Resources',
    de: 'Ressourcen',
    es: 'Recursos',
    fr: 'Ressources',
    pl: 'Zasoby',
  },
  'service.terminal': {
    en: 'Terminal',
    de: 'Terminal',
    es: 'Terminal',
    fr: 'Terminal',
    pl: 'Terminal',
  },
})
