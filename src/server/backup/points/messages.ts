import { messages } from '../../../core/i18n/messages.ts'

export const t = messages({
  'point.unknown': {
    en: 'The target %{target} has no restore point %{id}. "croft backup list" shows those that it has.',
    de: 'Das Ziel %{target} hat keinen Wiederherstellungspunkt %{id}. "croft backup list" zeigt die vorhandenen.',
    es: 'El destino %{target} no tiene el punto de restauración %{id}. "croft backup list" muestra los que tiene.',
    fr: 'La destination %{target} n’a pas de point de restauration %{id}. "croft backup list" montre ceux qu’elle a.',
    pl: 'W miejscu docelowym %{target} nie ma punktu przywracania %{id}. Dostępne pokazuje "croft backup list".',
  },
  'point.ambiguous': {
    en: 'The ids of several restore points begin with %{id}. Give more of the id.',
    de: 'Die IDs mehrerer Wiederherstellungspunkte beginnen mit %{id}. Gib mehr von der ID an.',
    es: 'Los ids de varios puntos de restauración empiezan por %{id}. Indica una parte más larga del id.',
    fr: 'Les identifiants de plusieurs points de restauration commencent par %{id}. Indiquez-en une plus grande partie.',
    pl: 'Identyfikatory kilku punktów przywracania zaczynają się od %{id}. Podaj dłuższą część identyfikatora.',
  },
  'point.target-busy': {
    en: 'A backup, check or restore is using the target %{target}. Let it finish, or cancel it.',
    de: 'Eine Sicherung, Prüfung oder Wiederherstellung verwendet das Ziel %{target}. Lass sie enden oder brich sie ab.',
    es: 'Una copia, comprobación o restauración está usando el destino %{target}. Deja que termine o cancélala.',
    fr: 'Une sauvegarde, une vérification ou une restauration utilise la destination %{target}. Laissez-la finir ou annulez-la.',
    pl: 'Z miejsca docelowego %{target} korzysta trwająca operacja. Poczekaj na jej koniec albo ją anuluj.',
  },
  'point.not-pruned': {
    en: 'The restore points are deleted, but their space stays taken until others are deleted. %{cause}',
    de: 'Die Wiederherstellungspunkte sind gelöscht, aber ihr Platz bleibt belegt, bis weitere gelöscht werden. %{cause}',
    es: 'Los puntos de restauración se han borrado, pero su espacio sigue ocupado hasta que se borren otros. %{cause}',
    fr: 'Les points de restauration sont supprimés, mais leur espace reste occupé jusqu’à la suppression d’autres points. %{cause}',
    pl: 'Punkty przywracania usunięto, ale ich miejsce pozostanie zajęte do usunięcia kolejnych. %{cause}',
  },
})
