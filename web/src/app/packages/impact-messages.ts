import { messages } from '#src/core/i18n/messages'

export const t = messages({
  'impact.breaks': {
    en: 'Other services depend on it, and may stop working: %{dependents}.',
    de: 'Andere Dienste hängen von ihm ab und funktionieren dann womöglich nicht mehr: %{dependents}.',
    es: 'Otros servicios dependen de él y podrían dejar de funcionar: %{dependents}.',
    fr: 'D’autres services en dépendent et risquent de ne plus fonctionner : %{dependents}.',
    pl: 'Zależą od niej inne usługi, które mogą przestać działać: %{dependents}.',
  },
  'impact.needs': {
    en: '%{title} (needs version %{range})',
    de: '%{title} (braucht Version %{range})',
    es: '%{title} (necesita la versión %{range})',
    fr: '%{title} (exige la version %{range})',
    pl: '%{title} (wymaga wersji %{range})',
  },
  'impact.unknown': {
    en: 'Whether other services would break is not known. %{cause}',
    de: 'Ob andere Dienste betroffen wären, ist unbekannt. %{cause}',
    es: 'No se sabe si otros servicios se verían afectados. %{cause}',
    fr: 'On ignore si d’autres services seraient touchés. %{cause}',
    pl: 'Nie wiadomo, czy ucierpią inne usługi. %{cause}',
  },
})
