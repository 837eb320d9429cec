import { messages } from '../../core/i18n/messages.ts'

export const t = messages({
  'help.certificates': {
    en: 'list the certificates that are being served',
    de: 'die ausgelieferten Zertifikate auflisten',
    es: 'listar los certificados que se sirven',
    fr: 'lister les certificats servis',
    pl: 'wyświetl udostępniane certyfikaty',
  },
  'help.acme': {
    en: 'get certificates from Let’s Encrypt or another ACME provider',
    de: 'Zertifikate von Let’s Encrypt oder einem anderen ACME-Anbieter beziehen',
    es: 'obtener certificados de Let’s Encrypt u otro proveedor ACME',
    fr: 'obtenir des certificats de Let’s Encrypt ou d’un autre fournisseur ACME',
    pl: 'pobieraj certyfikaty od Let’s Encrypt lub innego dostawcy ACME',
  },
  'help.acme-list': {
    en: 'list the providers',
    de: 'die Anbieter auflisten',
    es: 'listar los proveedores',
    fr: 'lister les fournisseurs',
    pl: 'wyświetl dostawców',
  },
  'help.acme-add': {
    en: 'add letsencrypt, letsencrypt-staging or a directory’s URL, and accept its terms',
    de: 'letsencrypt, letsencrypt-staging oder die URL eines Verzeichnisses hinzufügen und dessen Bedingungen annehmen',
    es: 'añadir letsencrypt, letsencrypt-staging o la URL de un directorio, y aceptar sus condiciones',
    fr: 'ajouter letsencrypt, letsencrypt-staging ou l’URL d’un répertoire, et accepter ses conditions',
    pl: 'dodaj letsencrypt, letsencrypt-staging lub adres URL katalogu i zaakceptuj jego warunki',
  },
  'help.acme-contact': {
    en: 'where the provider may write to',
    de: 'wohin der Anbieter schreiben darf',
    es: 'adónde puede escribir el proveedor',
    fr: 'où le fournisseur peut écrire',
    pl: 'dokąd dostawca może pisać',
  },
  'help.acme-ca': {
    en: 'the CA certificate of a directory that this machine does not trust',
    de: 'das CA-Zertifikat eines Verzeichnisses, dem dieser Rechner nicht vertraut',
    es: 'el certificado de la CA de un directorio en el que esta máquina no confía',
    fr: 'le certificat d’autorité d’un répertoire auquel cette machine ne fait pas confiance',
    pl: 'certyfikat CA katalogu, któremu ta maszyna nie ufa',
  },
  'help.acme-remove': {
    en: 'remove a provider; its domains go back to the server’s own CA',
    de: 'einen Anbieter entfernen; seine Domains nutzen wieder die eigene CA des Servers',
    es: 'eliminar un proveedor; sus dominios vuelven a la CA del servidor',
    fr: 'supprimer un fournisseur ; ses domaines reviennent à l’autorité du serveur',
    pl: 'usuń dostawcę; jego domeny wrócą do własnego CA serwera',
  },
  'help.acme-order': {
    en: 'order a domain’s certificate now',
    de: 'das Zertifikat einer Domain jetzt bestellen',
    es: 'solicitar ahora el certificado de un dominio',
    fr: 'commander maintenant le certificat d’un domaine',
    pl: 'zamów teraz certyfikat domeny',
  },
  'help.domain-check': {
    en: 'find out which DNS record or port forward is missing',
    de: 'herausfinden, welcher DNS-Eintrag oder welche Portweiterleitung fehlt',
    es: 'averiguar qué registro DNS o reenvío de puertos falta',
    fr: 'trouver l’enregistrement DNS ou la redirection de port qui manque',
    pl: 'sprawdź, którego rekordu DNS lub przekierowania portu brakuje',
  },
})
