import { messages } from '../../core/i18n/messages.ts'

export const t = messages({
  'address.unknown': {
    en: '%{address} is not an address of this port. List the addresses again: they may have changed.',
    de: '%{address} ist keine Adresse dieses Ports. Lass dir die Adressen neu anzeigen: Sie können sich geändert haben.',
    es: '%{address} no es una dirección de este puerto. Vuelve a listar las direcciones: pueden haber cambiado.',
    fr: '%{address} n’est pas une adresse de ce port. Affichez de nouveau les adresses : elles ont pu changer.',
    pl: '%{address} nie jest adresem tego portu. Wyświetl adresy ponownie: mogły się zmienić.',
  },
  'address.internal': {
    en: '%{address} cannot be switched off. Only this machine and its services reach it, and they need it.',
    de: '%{address} lässt sich nicht ausschalten. Nur dieser Rechner und seine Dienste erreichen die Adresse, und sie brauchen sie.',
    es: '%{address} no se puede desactivar. Solo llegan a ella esta máquina y sus servicios, y la necesitan.',
    fr: '%{address} ne peut pas être désactivée. Seuls cette machine et ses services y accèdent, et ils en ont besoin.',
    pl: 'Adresu %{address} nie można wyłączyć. Mają do niego dostęp tylko ta maszyna i jej usługi, które go potrzebują.',
  },
  'address.needs-ip': {
    en: '%{name} leads to the server’s IP addresses on the LAN, and those are off. Switch one of them on first.',
    de: '%{name} führt zu den IP-Adressen des Servers im LAN, und die sind aus. Schalte zuerst eine davon ein.',
    es: '%{name} lleva a las direcciones IP del servidor en la LAN, que están desactivadas. Activa primero una de ellas.',
    fr: '%{name} mène aux adresses IP du serveur sur le réseau local, qui sont désactivées. Activez-en d’abord une.',
    pl: '%{name} prowadzi do adresów IP serwera w sieci LAN, a te są wyłączone. Najpierw włącz jeden z nich.',
  },
  'address.domain-taken': {
    en: '%{fqdn} belongs to %{id}. Remove it there first.',
    de: '%{fqdn} gehört zu %{id}. Entferne die Domain dort zuerst.',
    es: '%{fqdn} pertenece a %{id}. Quítalo primero de allí.',
    fr: '%{fqdn} appartient à %{id}. Retirez-le d’abord de là.',
    pl: '%{fqdn} należy do %{id}. Najpierw usuń ją stamtąd.',
  },
  'address.choose-gateway': {
    en: 'Name the gateway that the domain leads to. These can have it: %{known}',
    de: 'Nenne das Gateway, zu dem die Domain führt. Infrage kommen: %{known}',
    es: 'Indica la puerta de enlace a la que lleva el dominio. Pueden tenerlo: %{known}',
    fr: 'Indiquez la passerelle à laquelle mène le domaine. Celles qui conviennent : %{known}',
    pl: 'Podaj bramę, do której prowadzi domena. Do wyboru są: %{known}',
  },
  'address.unknown-acme': {
    en: '%{provider} is not among the ACME providers. Add it first, or choose one of these: %{known}',
    de: '%{provider} gehört nicht zu den ACME-Anbietern. Füge ihn zuerst hinzu oder wähle einen von diesen: %{known}',
    es: '%{provider} no está entre los proveedores ACME. Añádelo primero o elige uno de estos: %{known}',
    fr: '%{provider} ne figure pas parmi les fournisseurs ACME. Ajoutez-le d’abord ou choisissez parmi ceux-ci : %{known}',
    pl: '%{provider} nie ma wśród dostawców ACME. Najpierw go dodaj albo wybierz jednego z tych: %{known}',
  },
  'address.no-gateway': {
    en: 'There is no gateway %{id} with settings to change. These have them: %{known}',
    de: 'Es gibt kein Gateway %{id} mit änderbaren Einstellungen. Diese haben welche: %{known}',
    es: 'No hay ninguna puerta de enlace %{id} con ajustes que cambiar. Estas los tienen: %{known}',
    fr: 'Il n’y a pas de passerelle %{id} dont les réglages soient modifiables. Celles qui en ont : %{known}',
    pl: 'Nie ma bramy %{id}, której ustawienia można zmienić. Mają je: %{known}',
  },
  'address.gateway-present': {
    en: '%{id} is still there. Only a gateway that is gone can be forgotten.',
    de: '%{id} ist noch da. Vergessen lässt sich nur ein Gateway, das es nicht mehr gibt.',
    es: '%{id} sigue presente. Solo se puede olvidar una puerta de enlace que ya no existe.',
    fr: '%{id} est toujours là. Seule une passerelle disparue peut être oubliée.',
    pl: 'Brama %{id} nadal istnieje. Zapomnieć można tylko bramę, której już nie ma.',
  },
  'address.gateway-used': {
    en: 'These domains lead to %{id}: %{domains}. Move or remove them first.',
    de: 'Diese Domains führen zu %{id}: %{domains}. Verlege oder entferne sie zuerst.',
    es: 'Estos dominios llevan a %{id}: %{domains}. Muévelos o quítalos primero.',
    fr: 'Ces domaines mènent à %{id} : %{domains}. Déplacez-les ou retirez-les d’abord.',
    pl: 'Do %{id} prowadzą te domeny: %{domains}. Najpierw je przenieś lub usuń.',
  },
  'address.not-a-wan-ip': {
    en: 'Give the public IPv4 address of the router. If it has only a private one, the internet cannot reach it, and you need a tunnel.',
    de: 'Gib die öffentliche IPv4-Adresse des Routers an. Hat er nur eine private, ist er aus dem Internet nicht erreichbar, und du brauchst einen Tunnel.',
    es: 'Indica la dirección IPv4 pública del router. Si solo tiene una privada, no es accesible desde internet y necesitas un túnel.',
    fr: 'Indiquez l’adresse IPv4 publique du routeur. S’il n’en a qu’une privée, Internet ne peut pas l’atteindre et il vous faut un tunnel.',
    pl: 'Podaj publiczny adres IPv4 routera. Jeśli ma tylko prywatny, nie jest osiągalny z internetu i potrzebujesz tunelu.',
  },
})
