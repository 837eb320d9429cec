import { messages } from '../i18n/messages.ts'

export const t = messages({
  'address.unknown': {
    en: 'A target is a folder’s path, or a URL that begins with sftp://, s3:// or smb://.',
    de: 'Ein Ziel ist der Pfad eines Ordners oder eine URL, die mit sftp://, s3:// oder smb:// beginnt.',
    es: 'Un destino es la ruta de una carpeta o una URL que empieza por sftp://, s3:// o smb://.',
    fr: 'Une destination est le chemin d’un dossier ou une URL commençant par sftp://, s3:// ou smb://.',
    pl: 'Miejsce docelowe to ścieżka folderu albo adres zaczynający się od sftp://, s3:// lub smb://.',
  },
  'address.malformed': {
    en: 'This URL cannot be read. It should be like sftp://user@host:22/path. In a password, write / as %2F.',
    de: 'Diese URL ist nicht lesbar. Sie sollte wie sftp://benutzer@host:22/pfad aussehen. Schreibe / in einem Passwort als %2F.',
    es: 'No se puede leer esta URL. Debe ser como sftp://usuario@host:22/ruta. En una contraseña, escribe / como %2F.',
    fr: 'Cette URL est illisible. Elle doit ressembler à sftp://utilisateur@hote:22/chemin. Dans un mot de passe, écrivez / sous la forme %2F.',
    pl: 'Nie można odczytać tego adresu. Powinien mieć postać sftp://uzytkownik@host:22/sciezka. W haśle zapisz / jako %2F.',
  },
  'address.no-user': {
    en: 'Name the user, as in sftp://user@host/path.',
    de: 'Nenne den Benutzer, wie in sftp://benutzer@host/pfad.',
    es: 'Indica el usuario, como en sftp://usuario@host/ruta.',
    fr: 'Indiquez l’utilisateur, comme dans sftp://utilisateur@hote/chemin.',
    pl: 'Podaj użytkownika, np. sftp://uzytkownik@host/sciezka.',
  },
  'address.port': {
    en: 'To name a port, write sftp://user@host:port/path. To name a folder of digits, put ./ before it.',
    de: 'Für einen Port schreibe sftp://benutzer@host:port/pfad. Vor einen Ordner aus Ziffern setze ./.',
    es: 'Para indicar un puerto, escribe sftp://usuario@host:puerto/ruta. Ante una carpeta de dígitos, pon ./.',
    fr: 'Pour indiquer un port, écrivez sftp://utilisateur@hote:port/chemin. Devant un dossier fait de chiffres, mettez ./.',
    pl: 'Aby podać port, napisz sftp://uzytkownik@host:port/sciezka. Przed folderem złożonym z cyfr wstaw ./.',
  },
  'address.no-bucket': {
    en: 'Name the bucket, as in s3:https://host/bucket/path.',
    de: 'Nenne den Bucket, wie in s3:https://host/bucket/pfad.',
    es: 'Indica el bucket, como en s3:https://host/bucket/ruta.',
    fr: 'Indiquez le bucket, comme dans s3:https://hote/bucket/chemin.',
    pl: 'Podaj zasobnik, np. s3:https://host/zasobnik/sciezka.',
  },
  'address.no-share': {
    en: 'Name the share, as in smb://user@host/share/path.',
    de: 'Nenne die Freigabe, wie in smb://benutzer@host/freigabe/pfad.',
    es: 'Indica el recurso compartido, como en smb://usuario@host/recurso/ruta.',
    fr: 'Indiquez le partage, comme dans smb://utilisateur@hote/partage/chemin.',
    pl: 'Podaj udział, np. smb://uzytkownik@host/udzial/sciezka.',
  },
})
