import { messages } from '../../core/i18n/messages.ts'

export const t = messages({
  'help.certificates': {
    en: 'List the certificates that are being served',
    de: 'Die ausgelieferten Zertifikate auflisten',
    es: 'Listar los certificados que se sirven',
    fr: 'Lister les certificats servis',
    pl: 'Wyświetl udostępniane certyfikaty',
  },
  'help.acme': {
    en: 'Get certificates from Let’s Encrypt or another ACME provider',
    de: 'Zertifikate von Let’s Encrypt oder einem anderen ACME-Anbieter beziehen',
    es: 'Obtener certificados de Let’s Encrypt u otro proveedor ACME',
    fr: 'Obtenir des certificats de Let’s Encrypt ou d’un autre fournisseur ACME',
    pl: 'Pobieraj certyfikaty od Let’s Encrypt lub innego dostawcy ACME',
  },
  'help.acme-list': {
    en: 'List the providers',
    de: 'Die Anbieter auflisten',
    es: 'Listar los proveedores',
    fr: 'Lister les fournisseurs',
    pl: 'Wyświetl dostawców',
  },
  'help.acme-add': {
    en: 'Add letsencrypt, letsencrypt-staging or a directory’s URL, and accept its terms',
    de: 'letsencrypt, letsencrypt-staging oder die URL eines Verzeichnisses hinzufügen und dessen Bedingungen annehmen',
    es: 'Añadir letsencrypt, letsencrypt-staging o la URL de un directorio, y aceptar sus condiciones',
    fr: 'Ajouter letsencrypt, letsencrypt-staging ou l’URL d’un répertoire, et accepter ses conditions',
    pl: 'Dodaj letsencrypt, letsencrypt-staging lub adres URL katalogu i zaakceptuj jego warunki',
  },
  'help.acme-contact': {
    en: 'Where the provider may write to',
    de: 'Wohin der Anbieter schreiben darf',
    es: 'Adónde puede escribir el proveedor',
    fr: 'Où le fournisseur peut écrire',
    pl: 'Dokąd dostawca może pisać',
  },
  'help.acme-ca': {
    en: 'The CA certificate of a directory that this machine does not trust',
    de: 'Das CA-Zertifikat eines Verzeichnisses, dem dieser Rechner nicht vertraut',
    es: 'El certificado de la CA de un directorio en el que esta máquina no confía',
    fr: 'Le certificat d’autorité d’un répertoire auquel cette machine ne fait pas confiance',
    pl: 'Certyfikat CA katalogu, któremu ta maszyna nie ufa',
  },
  'help.acme-remove': {
    en: 'Remove a provider; its domains go back to the server’s own CA',
    de: 'Einen Anbieter entfernen; seine Domains nutzen wieder die eigene CA des Servers',
    es: 'Eliminar un proveedor; sus dominios vuelven a la CA del servidor',
    fr: 'Supprimer un fournisseur ; ses domaines reviennent à l’autorité du serveur',
    pl: 'Usuń dostawcę; jego domeny wrócą do własnego CA serwera',
  },
  'help.acme-order': {
    en: 'Order a domain’s certificate now',
    de: 'Das Zertifikat einer Domain jetzt bestellen',
    es: 'Solicitar ahora el certificado de un dominio',
    fr: 'Commander maintenant le certificat d’un domaine',
    pl: 'Zamów teraz certyfikat domeny',
  },
  'help.domain-check': {
    en: 'Find out which DNS record or port forward is missing',
    de: 'Herausfinden, welcher DNS-Eintrag oder welche Portweiterleitung fehlt',
    es: 'Averiguar qué registro DNS o reenvío de puertos falta',
    fr: 'Trouver l’enregistrement DNS ou la redirection de port qui manque',
    pl: 'Sprawdź, którego rekordu DNS lub przekierowania portu brakuje',
  },
})
