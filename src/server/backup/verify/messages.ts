import { messages } from '../../../core/i18n/messages.ts'

export const t = messages({
  'verify.no-point': {
    en: 'This server has no restore point of %{id} on the target. Back it up first.',
    de: 'Dieser Server hat auf dem Ziel keinen Wiederherstellungspunkt von %{id}. Sichere den Dienst zuerst.',
    es: 'Este servidor no tiene ningún punto de restauración de %{id} en el destino. Haz primero una copia de seguridad.',
    fr: 'Ce serveur n’a aucun point de restauration de %{id} sur la destination. Sauvegardez-le d’abord.',
    pl: 'Ten serwer nie ma punktu przywracania %{id} w miejscu docelowym. Najpierw utwórz kopię zapasową.',
  },
  'verify.damaged': {
    en: 'The check found damage. Make a new backup to another target, and keep this one as it is.\n%{cause}',
    de: 'Die Prüfung hat Schäden gefunden. Sichere neu auf ein anderes Ziel und lass dieses, wie es ist.\n%{cause}',
    es: 'La comprobación encontró daños. Haz una copia nueva en otro destino y deja este como está.\n%{cause}',
    fr: 'Le contrôle a trouvé des dommages. Faites une nouvelle sauvegarde vers une autre destination, et laissez celle-ci en l’état.\n%{cause}',
    pl: 'Kontrola wykazała uszkodzenia. Utwórz nową kopię w innym miejscu docelowym, a to pozostaw bez zmian.\n%{cause}',
  },
  'verify.server-ended': {
    en: 'The server that was started for the rehearsal has ended. %{output}',
    de: 'Der für die Probe gestartete Server wurde beendet. %{output}',
    es: 'El servidor que se inició para el ensayo ha terminado. %{output}',
    fr: 'Le serveur démarré pour la répétition s’est arrêté. %{output}',
    pl: 'Serwer uruchomiony na potrzeby próby zakończył działanie. %{output}',
  },
  'verify.too-long': {
    en: 'The rehearsal was given up after %{hours} hours.',
    de: 'Die Probe wurde nach %{hours} Stunden aufgegeben.',
    es: 'El ensayo se abandonó tras %{hours} horas.',
    fr: 'La répétition a été abandonnée au bout de %{hours} heures.',
    pl: 'Próbę przerwano po %{hours} godz.',
  },
  'verify.with-log': {
    en: '%{cause}\nThe end of its log in the rehearsal:\n%{log}',
    de: '%{cause}\nDas Ende des Protokolls in der Probe:\n%{log}',
    es: '%{cause}\nEl final de su registro en el ensayo:\n%{log}',
    fr: '%{cause}\nLa fin de son journal lors de la répétition :\n%{log}',
    pl: '%{cause}\nKoniec dziennika z próby:\n%{log}',
  },
  'verify.not-a-rehearsal': {
    en: 'Only a server that was started for a rehearsal does this. Use: croft backup verify',
    de: 'Das tut nur ein Server, der für eine Probe gestartet wurde. Verwende: croft backup verify',
    es: 'Solo lo hace un servidor iniciado para un ensayo. Usa: croft backup verify',
    fr: 'Seul un serveur démarré pour une répétition fait cela. Utilisez : croft backup verify',
    pl: 'Robi to tylko serwer uruchomiony na potrzeby próby. Użyj: croft backup verify',
  },
})
