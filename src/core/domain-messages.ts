import { messages } from './i18n/messages.ts'

export const t = messages({
  'domain.invalid': {
    en: 'Give one domain name, such as cloud.example.com.',
    de: 'Gib einen einzelnen Domainnamen an, etwa cloud.example.com.',
    es: 'Indica un solo nombre de dominio, como cloud.example.com.',
    fr: 'Indiquez un seul nom de domaine, comme cloud.example.com.',
    pl: 'Podaj jedną nazwę domeny, na przykład cloud.example.com.',
  },
  'domain.ip': {
    en: 'That is an IP address. Give a domain name, such as cloud.example.com.',
    de: 'Das ist eine IP-Adresse. Gib einen Domainnamen an, etwa cloud.example.com.',
    es: 'Eso es una dirección IP. Indica un nombre de dominio, como cloud.example.com.',
    fr: 'Ceci est une adresse IP. Indiquez un nom de domaine, comme cloud.example.com.',
    pl: 'To jest adres IP. Podaj nazwę domeny, na przykład cloud.example.com.',
  },
  'domain.wildcard': {
    en: 'A domain cannot have a wildcard. Add each name by itself.',
    de: 'Eine Domain darf keinen Platzhalter enthalten. Füge jeden Namen einzeln hinzu.',
    es: 'Un dominio no puede llevar comodines. Añade cada nombre por separado.',
    fr: 'Un domaine ne peut pas contenir de joker. Ajoutez chaque nom séparément.',
    pl: 'Domena nie może zawierać symbolu wieloznacznego. Dodaj każdą nazwę osobno.',
  },
  'domain.port': {
    en: 'Give the domain without a port. Croft chooses the port.',
    de: 'Gib die Domain ohne Port an. Den Port wählt Croft.',
    es: 'Indica el dominio sin puerto. El puerto lo elige Croft.',
    fr: 'Indiquez le domaine sans port. Croft choisit le port.',
    pl: 'Podaj domenę bez portu. Port wybiera Croft.',
  },
  'domain.reserved': {
    en: 'Names that end in %{ending} are reserved. For a private domain, use one such as cloud.home.arpa.',
    de: 'Namen, die auf %{ending} enden, sind reserviert. Nimm als private Domain etwa cloud.home.arpa.',
    es: 'Los nombres que terminan en %{ending} están reservados. Para un dominio privado, usa uno como cloud.home.arpa.',
    fr: 'Les noms qui se terminent par %{ending} sont réservés. Pour un domaine privé, prenez par exemple cloud.home.arpa.',
    pl: 'Nazwy kończące się na %{ending} są zastrzeżone. Jako domeny prywatnej użyj na przykład cloud.home.arpa.',
  },
  'domain.hostname': {
    en: 'A host name has up to 63 letters from a to z and digits, with hyphens between them.',
    de: 'Ein Hostname hat bis zu 63 Buchstaben von a bis z und Ziffern, mit Bindestrichen dazwischen.',
    es: 'Un nombre de host tiene hasta 63 letras de la a a la z y cifras, con guiones entre ellas.',
    fr: 'Un nom d’hôte compte jusqu’à 63 lettres de a à z et chiffres, avec des tirets entre eux.',
    pl: 'Nazwa hosta ma do 63 liter od a do z i cyfr, z łącznikami między nimi.',
  },
})
