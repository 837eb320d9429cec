import { messages } from '../../../core/i18n/messages.ts'

export const t = messages({
  'schedule.unknown': {
    en: 'There is no schedule called %{name}. See: croft backup schedule list',
    de: 'Es gibt keinen Zeitplan namens %{name}. Siehe: croft backup schedule list',
    es: 'No hay ninguna programación llamada %{name}. Consulta: croft backup schedule list',
    fr: 'Aucune planification ne s’appelle %{name}. Voir : croft backup schedule list',
    pl: 'Nie ma harmonogramu o nazwie %{name}. Zobacz: croft backup schedule list',
  },
  'schedule.bad-cron': {
    en: '“%{cron}” is not a cron expression. Give the minute, hour, day of the month, month and day of the week, as in “30 3 * * *”.',
    de: '„%{cron}“ ist kein Cron-Ausdruck. Gib Minute, Stunde, Tag des Monats, Monat und Wochentag an, etwa „30 3 * * *“.',
    es: '«%{cron}» no es una expresión cron. Indica el minuto, la hora, el día del mes, el mes y el día de la semana, como en «30 3 * * *».',
    fr: '« %{cron} » n’est pas une expression cron. Indiquez la minute, l’heure, le jour du mois, le mois et le jour de la semaine, comme dans « 30 3 * * * ».',
    pl: '„%{cron}” nie jest wyrażeniem cron. Podaj minutę, godzinę, dzień miesiąca, miesiąc i dzień tygodnia, na przykład „30 3 * * *”.',
  },
  'schedule.never': {
    en: '“%{cron}” would never run. Check that its month has such a day.',
    de: '„%{cron}“ würde nie ausgeführt. Prüfe, ob es diesen Tag in dem Monat gibt.',
    es: '«%{cron}» no se ejecutaría nunca. Comprueba que ese mes tenga ese día.',
    fr: '« %{cron} » ne s’exécuterait jamais. Vérifiez que ce jour existe dans ce mois.',
    pl: '„%{cron}” nigdy by się nie wykonało. Sprawdź, czy ten miesiąc ma taki dzień.',
  },
  'schedule.bad-time-zone': {
    en: '“%{timeZone}” is not a time zone. Give a name such as Europe/London or UTC.',
    de: '„%{timeZone}“ ist keine Zeitzone. Gib einen Namen wie Europe/Berlin oder UTC an.',
    es: '«%{timeZone}» no es una zona horaria. Indica un nombre como Europe/Madrid o UTC.',
    fr: '« %{timeZone} » n’est pas un fuseau horaire. Indiquez un nom comme Europe/Paris ou UTC.',
    pl: '„%{timeZone}” nie jest strefą czasową. Podaj nazwę taką jak Europe/Warsaw lub UTC.',
  },
  'schedule.keeps-nothing': {
    en: 'At least one number must be above zero. To keep every restore point, set no retention.',
    de: 'Mindestens eine Zahl muss größer als null sein. Um alle Wiederherstellungspunkte zu behalten, lege keine Aufbewahrung fest.',
    es: 'Al menos un número debe ser mayor que cero. Para conservar todos los puntos de restauración, no definas ninguna retención.',
    fr: 'Au moins un nombre doit être supérieur à zéro. Pour garder tous les points de restauration, ne définissez aucune rétention.',
    pl: 'Co najmniej jedna liczba musi być większa od zera. Aby zachować wszystkie punkty przywracania, nie ustawiaj retencji.',
  },
  'schedule.verify-keeps': {
    en: 'A schedule that verifies makes no restore points, so it takes no retention.',
    de: 'Ein Zeitplan zum Prüfen erstellt keine Wiederherstellungspunkte und hat daher keine Aufbewahrung.',
    es: 'Una programación que verifica no crea puntos de restauración, así que no admite retención.',
    fr: 'Une planification de vérification ne crée aucun point de restauration : elle n’a donc pas de rétention.',
    pl: 'Harmonogram weryfikacji nie tworzy punktów przywracania, więc nie ma retencji.',
  },
  'schedule.too-many': {
    en: 'A server can have %{limit} schedules. Remove one first.',
    de: 'Ein Server kann %{limit} Zeitpläne haben. Entferne zuerst einen.',
    es: 'Un servidor puede tener %{limit} programaciones. Elimina una primero.',
    fr: 'Un serveur peut avoir %{limit} planifications. Supprimez-en une d’abord.',
    pl: 'Serwer może mieć %{limit} harmonogramów. Najpierw usuń jeden z nich.',
  },
  'schedule.running': {
    en: 'The schedule %{name} is running already. See: croft backup jobs',
    de: 'Der Zeitplan %{name} läuft bereits. Siehe: croft backup jobs',
    es: 'La programación %{name} ya se está ejecutando. Consulta: croft backup jobs',
    fr: 'La planification %{name} est déjà en cours. Voir : croft backup jobs',
    pl: 'Harmonogram %{name} już się wykonuje. Zobacz: croft backup jobs',
  },
  'schedule.no-services': {
    en: 'None of the services of this schedule is installed (%{ids}). Change the schedule, or remove it.',
    de: 'Keiner der Dienste dieses Zeitplans ist installiert (%{ids}). Ändere den Zeitplan oder entferne ihn.',
    es: 'Ninguno de los servicios de esta programación está instalado (%{ids}). Cambia la programación o elimínala.',
    fr: 'Aucun des services de cette planification n’est installé (%{ids}). Modifiez-la ou supprimez-la.',
    pl: 'Żadna z usług tego harmonogramu nie jest zainstalowana (%{ids}). Zmień harmonogram albo go usuń.',
  },
  'schedule.retention-failed': {
    en: 'The new restore points are safe, but old ones could not be cleared away: %{cause}',
    de: 'Die neuen Wiederherstellungspunkte sind gesichert, aber alte konnten nicht entfernt werden: %{cause}',
    es: 'Los nuevos puntos de restauración están a salvo, pero no se pudieron eliminar los antiguos: %{cause}',
    fr: 'Les nouveaux points de restauration sont en sûreté, mais les anciens n’ont pas pu être supprimés : %{cause}',
    pl: 'Nowe punkty przywracania są bezpieczne, ale nie udało się usunąć starych: %{cause}',
  },
})
