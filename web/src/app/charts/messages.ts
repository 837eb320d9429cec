import { messages } from '#src/core/i18n/messages'

export const t = messages({
  'chart.summary': {
    en: '%{name}: now %{now}, lowest %{lowest}, highest %{highest}.',
    de: '%{name}: jetzt %{now}, Tiefstwert %{lowest}, Höchstwert %{highest}.',
    es: '%{name}: ahora %{now}, mínimo %{lowest}, máximo %{highest}.',
    fr: '%{name} : actuellement %{now}, minimum %{lowest}, maximum %{highest}.',
    pl: '%{name}: teraz %{now}, najmniej %{lowest}, najwięcej %{highest}.',
  },
  'chart.no-data': {
    en: 'No measurements yet',
    de: 'Noch keine Messwerte',
    es: 'Aún no hay mediciones',
    fr: 'Pas encore de mesures',
    pl: 'Brak pomiarów',
  },
  'chart.now': {
    en: 'now',
    de: 'jetzt',
    es: 'ahora',
    fr: 'maintenant',
    pl: 'teraz',
  },
})
