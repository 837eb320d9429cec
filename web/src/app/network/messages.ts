import { messages } from '#src/core/i18n/messages'

export const t = messages({
  'network.private': {
    en: 'Private',
    de: 'Privat',
    es: 'Privada',
    fr: 'Privée',
    pl: 'Prywatny',
  },
  'network.public': {
    en: 'Public',
    de: 'Öffentlich',
    es: 'Pública',
    fr: 'Publique',
    pl: 'Publiczny',
  },
  'network.gateway': {
    en: 'Gateway',
    de: 'Gateway',
    es: 'Puerta de enlace',
    fr: 'Passerelle',
    pl: 'Brama',
  },
  'network.save': {
    en: 'Save',
    de: 'Speichern',
    es: 'Guardar',
    fr: 'Enregistrer',
    pl: 'Zapisz',
  },
  'network.saved': {
    en: 'Saved',
    de: 'Gespeichert',
    es: 'Guardado',
    fr: 'Enregistré',
    pl: 'Zapisano',
  },
  'network.remove': {
    en: 'Remove',
    de: 'Entfernen',
    es: 'Quitar',
    fr: 'Retirer',
    pl: 'Usuń',
  },
  'network.remove-question': {
    en: 'Remove %{name}?',
    de: '%{name} entfernen?',
    es: '¿Quitar %{name}?',
    fr: 'Retirer %{name} ?',
    pl: 'Usunąć %{name}?',
  },
  'network.make-public': {
    en: 'Make public',
    de: 'Öffentlich machen',
    es: 'Hacer público',
    fr: 'Rendre public',
    pl: 'Upublicznij',
  },
  'network.public-effect': {
    en: 'Anyone on the internet who finds this address can connect to %{name}. Make sure that it has a strong password.',
    de: 'Jeder im Internet, der diese Adresse findet, kann sich mit %{name} verbinden. Achte auf ein starkes Passwort.',
    es: 'Cualquiera que encuentre esta dirección en internet podrá conectarse a %{name}. Asegúrate de que tiene una contraseña segura.',
    fr: 'Quiconque trouve cette adresse sur Internet pourra se connecter à %{name}. Assurez-vous que son mot de passe est solide.',
    pl: 'Każdy, kto znajdzie ten adres w internecie, będzie mógł połączyć się z %{name}. Zadbaj o silne hasło.',
  },
  'network.in-use-effect': {
    en: 'This page may lose its connection, since it was opened that way. Make sure first that you can open it at another address.',
    de: 'Diese Seite kann ihre Verbindung verlieren, da sie auf diesem Weg geöffnet wurde. Prüfe vorher, ob du sie unter einer anderen Adresse öffnen kannst.',
    es: 'Esta página puede perder la conexión, ya que se abrió por esa vía. Comprueba antes que puedes abrirla en otra dirección.',
    fr: 'Cette page risque de perdre sa connexion, car elle a été ouverte par cette voie. Vérifiez d’abord que vous pouvez l’ouvrir à une autre adresse.',
    pl: 'Ta strona może stracić połączenie, bo została otwarta tą drogą. Sprawdź najpierw, czy możesz ją otworzyć pod innym adresem.',
  },
})
