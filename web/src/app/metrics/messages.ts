import { messages } from '#src/core/i18n/messages'

export const t = messages({
  'metrics.processor': {
    en: 'Processor',
    de: 'Prozessor',
    es: 'Procesador',
    fr: 'Processeur',
    pl: 'Procesor',
  },
  'metrics.memory': {
    en: 'Memory',
    de: 'Arbeitsspeicher',
    es: 'Memoria',
    fr: 'Mémoire',
    pl: 'Pamięć',
  },
  'metrics.loading': {
    en: 'Measuring',
    de: 'Messung läuft',
    es: 'Midiendo',
    fr: 'Mesure en cours',
    pl: 'Trwa pomiar',
  },
})
