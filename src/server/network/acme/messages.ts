import { messages } from '../../../core/i18n/messages.ts'

export const t = messages({
  'acme.bad-provider': {
    en: 'Give letsencrypt, letsencrypt-staging, or the https:// URL of an ACME directory, without a password.',
    de: 'Gib letsencrypt, letsencrypt-staging oder die https://-URL eines ACME-Verzeichnisses ohne Passwort an.',
    es: 'Indica letsencrypt, letsencrypt-staging o la URL https:// de un directorio ACME, sin contraseña.',
    fr: 'Indiquez letsencrypt, letsencrypt-staging ou l’URL https:// d’un répertoire ACME, sans mot de passe.',
    pl: 'Podaj letsencrypt, letsencrypt-staging lub adres https:// katalogu ACME, bez hasła.',
  },
  'acme.bad-contact': {
    en: 'Give an email address, such as you@example.com.',
    de: 'Gib eine E-Mail-Adresse an, etwa du@example.com.',
    es: 'Indica una dirección de correo, como tu@example.com.',
    fr: 'Indiquez une adresse e-mail, comme vous@example.com.',
    pl: 'Podaj adres e-mail, np. ty@example.com.',
  },
  'acme.bad-ca': {
    en: 'Give a certificate in PEM form, which begins with “-----BEGIN CERTIFICATE-----”.',
    de: 'Gib ein Zertifikat im PEM-Format an, das mit „-----BEGIN CERTIFICATE-----“ beginnt.',
    es: 'Indica un certificado en formato PEM, que empieza por «-----BEGIN CERTIFICATE-----».',
    fr: 'Indiquez un certificat au format PEM, qui commence par « -----BEGIN CERTIFICATE----- ».',
    pl: 'Podaj certyfikat w formacie PEM, zaczynający się od „-----BEGIN CERTIFICATE-----”.',
  },
  'acme.too-many': {
    en: 'A server can have %{limit} certificate providers. Remove one first.',
    de: 'Ein Server kann %{limit} Zertifikatsanbieter haben. Entferne zuerst einen.',
    es: 'Un servidor puede tener %{limit} proveedores de certificados. Elimina uno primero.',
    fr: 'Un serveur peut avoir %{limit} fournisseurs de certificats. Supprimez-en un d’abord.',
    pl: 'Serwer może mieć %{limit} dostawców certyfikatów. Najpierw usuń jednego.',
  },
  'acme.no-such-provider': {
    en: '%{url} is not one of this server’s certificate providers: %{known}',
    de: '%{url} gehört nicht zu den Zertifikatsanbietern dieses Servers: %{known}',
    es: '%{url} no es uno de los proveedores de certificados de este servidor: %{known}',
    fr: '%{url} ne fait pas partie des fournisseurs de certificats de ce serveur : %{known}',
    pl: '%{url} nie należy do dostawców certyfikatów tego serwera: %{known}',
  },
})
