import { messages } from '../../core/i18n/messages.ts'

export const t = messages({
  'subnet.unknown': {
    en: 'The tunnel has no subnet %{subnet}.',
    de: 'Der Tunnel hat kein Subnetz %{subnet}.',
    es: 'El túnel no tiene la subred %{subnet}.',
    fr: 'Le tunnel n’a pas de sous-réseau %{subnet}.',
    pl: 'Tunel nie ma podsieci %{subnet}.',
  },
  'subnet.too-many': {
    en: 'A tunnel has at most %{limit} subnets. Remove one first.',
    de: 'Ein Tunnel hat höchstens %{limit} Subnetze. Entferne zuerst eines.',
    es: 'Un túnel tiene como máximo %{limit} subredes. Elimina una primero.',
    fr: 'Un tunnel a au plus %{limit} sous-réseaux. Supprimez-en d’abord un.',
    pl: 'Tunel ma najwyżej %{limit} podsieci. Najpierw usuń jedną.',
  },
  'subnet.unusable': {
    en: '%{subnet} cannot be a subnet. Choose one from /%{shortest} to /%{longest} within %{ranges}.',
    de: '%{subnet} kann kein Subnetz sein. Wähle eines von /%{shortest} bis /%{longest} innerhalb von %{ranges}.',
    es: '%{subnet} no puede ser una subred. Elige una de /%{shortest} a /%{longest} dentro de %{ranges}.',
    fr: '%{subnet} ne peut pas être un sous-réseau. Choisissez-en un de /%{shortest} à /%{longest} dans %{ranges}.',
    pl: '%{subnet} nie może być podsiecią. Wybierz podsieć od /%{shortest} do /%{longest} w obrębie %{ranges}.',
  },
  'subnet.overlaps-subnet': {
    en: '%{subnet} overlaps the subnet “%{name}” (%{network}). Choose another network.',
    de: '%{subnet} überschneidet sich mit dem Subnetz „%{name}“ (%{network}). Wähle ein anderes Netz.',
    es: '%{subnet} se solapa con la subred «%{name}» (%{network}). Elige otra red.',
    fr: '%{subnet} chevauche le sous-réseau « %{name} » (%{network}). Choisissez un autre réseau.',
    pl: '%{subnet} nakłada się na podsieć „%{name}” (%{network}). Wybierz inną sieć.',
  },
  'subnet.overlaps-machine': {
    en: '%{subnet} overlaps %{network}, which this machine has on %{link}. Choose another network.',
    de: '%{subnet} überschneidet sich mit %{network}, das dieser Rechner auf %{link} hat. Wähle ein anderes Netz.',
    es: '%{subnet} se solapa con %{network}, que este equipo tiene en %{link}. Elige otra red.',
    fr: '%{subnet} chevauche %{network}, que cette machine a sur %{link}. Choisissez un autre réseau.',
    pl: '%{subnet} nakłada się na sieć %{network}, którą ten komputer ma na %{link}. Wybierz inną sieć.',
  },
  'subnet.none-free': {
    en: 'This machine’s networks cover all that the tunnel would choose. Name a free network yourself.',
    de: 'Die Netze dieses Rechners decken alles ab, was der Tunnel wählen würde. Gib selbst ein freies Netz an.',
    es: 'Las redes de este equipo cubren todas las que elegiría el túnel. Indica tú una red libre.',
    fr: 'Les réseaux de cette machine couvrent tous ceux que le tunnel choisirait. Indiquez vous-même un réseau libre.',
    pl: 'Sieci tego komputera obejmują wszystkie, które wybrałby tunel. Podaj wolną sieć samodzielnie.',
  },
  'subnet.name-taken': {
    en: 'The subnet %{subnet} is already called “%{name}”. Choose another name.',
    de: 'Das Subnetz %{subnet} heißt bereits „%{name}“. Wähle einen anderen Namen.',
    es: 'La subred %{subnet} ya se llama «%{name}». Elige otro nombre.',
    fr: 'Le sous-réseau %{subnet} s’appelle déjà « %{name} ». Choisissez un autre nom.',
    pl: 'Podsieć %{subnet} nazywa się już „%{name}”. Wybierz inną nazwę.',
  },
  'subnet.has-devices': {
    en: '%{subnet} still has devices. Remove them first: %{devices}',
    de: '%{subnet} hat noch Geräte. Entferne sie zuerst: %{devices}',
    es: '%{subnet} aún tiene dispositivos. Elimínalos primero: %{devices}',
    fr: '%{subnet} a encore des appareils. Supprimez-les d’abord : %{devices}',
    pl: 'W %{subnet} są jeszcze urządzenia. Najpierw je usuń: %{devices}',
  },
  'subnet.dns-needs-device': {
    en: 'Choose a device of %{subnet} to answer its DNS queries.',
    de: 'Wähle ein Gerät aus %{subnet}, das dessen DNS-Anfragen beantwortet.',
    es: 'Elige un dispositivo de %{subnet} que responda a sus consultas DNS.',
    fr: 'Choisissez un appareil de %{subnet} pour répondre à ses requêtes DNS.',
    pl: 'Wybierz urządzenie z %{subnet}, które ma odpowiadać na zapytania DNS.',
  },
  'subnet.dns-needs-servers': {
    en: 'Give the address of at least one name server, and none of the tunnel’s own.',
    de: 'Gib die Adresse mindestens eines Nameservers an, aber keine des Tunnels selbst.',
    es: 'Indica la dirección de al menos un servidor de nombres, y ninguna del propio túnel.',
    fr: 'Indiquez l’adresse d’au moins un serveur de noms, et aucune de celles du tunnel.',
    pl: 'Podaj adres co najmniej jednego serwera nazw, ale żadnego z adresów samego tunelu.',
  },
})
