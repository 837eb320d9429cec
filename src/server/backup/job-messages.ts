import { messages } from '../../core/i18n/messages.ts'

export const t = messages({
  'job.interrupted': {
    en: 'The server stopped before this was finished.',
    de: 'Der Server wurde beendet, bevor dies abgeschlossen war.',
    es: 'El servidor se detuvo antes de que esto terminara.',
    fr: 'Le serveur s’est arrêté avant la fin de cette opération.',
    pl: 'Serwer zatrzymał się przed ukończeniem tej operacji.',
  },
  'job.cancelled': {
    en: 'It was cancelled.',
    de: 'Der Vorgang wurde abgebrochen.',
    es: 'Se canceló.',
    fr: 'L’opération a été annulée.',
    pl: 'Operację anulowano.',
  },
  'job.too-many': {
    en: '%{limit} backups, checks and restores are waiting already. Let them finish, or cancel some.',
    de: 'Es warten bereits %{limit} Sicherungen, Prüfungen und Wiederherstellungen. Lass sie enden oder brich einige ab.',
    es: 'Ya hay %{limit} copias, comprobaciones y restauraciones en espera. Deja que terminen o cancela algunas.',
    fr: '%{limit} sauvegardes, vérifications et restaurations attendent déjà. Laissez-les finir ou annulez-en.',
    pl: 'Na swoją kolej czeka już %{limit} operacji. Poczekaj na ich koniec albo anuluj część z nich.',
  },
  'job.unknown': {
    en: 'No backup, check or restore has this id. Only the latest are kept.',
    de: 'Keine Sicherung, Prüfung oder Wiederherstellung hat diese ID. Nur die neuesten werden aufbewahrt.',
    es: 'Ninguna copia, comprobación ni restauración tiene este id. Solo se conservan las más recientes.',
    fr: 'Aucune sauvegarde, vérification ou restauration n’a cet identifiant. Seules les plus récentes sont conservées.',
    pl: 'Żadna operacja nie ma tego identyfikatora. Przechowywane są tylko najnowsze.',
  },
  'job.ended': {
    en: 'It has ended already.',
    de: 'Der Vorgang ist bereits beendet.',
    es: 'Ya ha terminado.',
    fr: 'L’opération est déjà terminée.',
    pl: 'Operacja już się zakończyła.',
  },
})
