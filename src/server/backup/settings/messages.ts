import { messages } from '../../../core/i18n/messages.ts'

export const t = messages({
  'settings.newer': {
    en: 'A newer Croft has saved these settings. Update Croft, or restore without the settings.',
    de: 'Diese Einstellungen stammen von einem neueren Croft. Aktualisiere Croft oder stelle ohne die Einstellungen wieder her.',
    es: 'Estos ajustes los guardó un Croft más reciente. Actualiza Croft o restaura sin los ajustes.',
    fr: 'Ces réglages proviennent d’un Croft plus récent. Mettez Croft à jour ou restaurez sans les réglages.',
    pl: 'Te ustawienia zapisał nowszy Croft. Zaktualizuj Croft albo przywróć dane bez ustawień.',
  },
  'settings.damaged': {
    en: 'The settings in this restore point cannot be read (%{where}). Take them from another point, or restore without the settings.',
    de: 'Die Einstellungen in diesem Wiederherstellungspunkt sind nicht lesbar (%{where}). Nimm sie aus einem anderen Punkt oder stelle ohne die Einstellungen wieder her.',
    es: 'No se pueden leer los ajustes de este punto de restauración (%{where}). Tómalos de otro punto o restaura sin los ajustes.',
    fr: 'Les réglages de ce point de restauration sont illisibles (%{where}). Prenez-les dans un autre point ou restaurez sans les réglages.',
    pl: 'Nie można odczytać ustawień z tego punktu przywracania (%{where}). Weź je z innego punktu albo przywróć dane bez ustawień.',
  },
})
