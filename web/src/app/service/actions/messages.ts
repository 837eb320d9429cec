import { messages } from '#src/core/i18n/messages'

export const t = messages({
  'actions.all': {
    en: 'Actions',
    de: 'Aktionen',
    es: 'Acciones',
    fr: 'Actions',
    pl: 'Akcje',
  },
  'actions.other': {
    en: 'Other actions',
    de: 'Weitere Aktionen',
    es: 'Otras acciones',
    fr: 'Autres actions',
    pl: 'Pozostałe akcje',
  },
  'actions.none': {
    en: 'No actions',
    de: 'Keine Aktionen',
    es: 'No hay acciones',
    fr: 'Aucune action',
    pl: 'Brak akcji',
  },
  'actions.none-text': {
    en: '%{title} has nothing to set up or run from here.',
    de: 'Bei %{title} gibt es hier nichts einzurichten oder auszuführen.',
    es: '%{title} no tiene nada que configurar ni ejecutar desde aquí.',
    fr: '%{title} n’a rien à configurer ni à lancer depuis ici.',
    pl: 'Usługa %{title} nie ma tu nic do ustawienia ani uruchomienia.',
  },
})
