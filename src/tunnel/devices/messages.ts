import { messages } from '../../core/i18n/messages.ts'

export const t = messages({
  'device.unknown': {
    en: 'There is no device at %{ip}.',
    de: 'Unter %{ip} gibt es kein Gerät.',
    es: 'No hay ningún dispositivo en %{ip}.',
    fr: 'Il n’y a aucun appareil à l’adresse %{ip}.',
    pl: 'Pod adresem %{ip} nie ma urządzenia.',
  },
  'device.too-many': {
    en: 'A tunnel has at most %{limit} devices. Remove one first.',
    de: 'Ein Tunnel hat höchstens %{limit} Geräte. Entferne zuerst eines.',
    es: 'Un túnel tiene como máximo %{limit} dispositivos. Elimina uno primero.',
    fr: 'Un tunnel a au plus %{limit} appareils. Supprimez-en d’abord un.',
    pl: 'Limit urządzeń w tunelu wynosi %{limit}. Najpierw usuń jedno.',
  },
  'device.no-subnet': {
    en: 'The tunnel has no subnet. Add one first.',
    de: 'Der Tunnel hat kein Subnetz. Füge zuerst eines hinzu.',
    es: 'El túnel no tiene ninguna subred. Añade una primero.',
    fr: 'Le tunnel n’a aucun sous-réseau. Ajoutez-en d’abord un.',
    pl: 'Tunel nie ma podsieci. Najpierw ją dodaj.',
  },
  'device.which-subnet': {
    en: 'Say which subnet the device is for: %{subnets}',
    de: 'Gib an, für welches Subnetz das Gerät ist: %{subnets}',
    es: 'Indica para qué subred es el dispositivo: %{subnets}',
    fr: 'Indiquez à quel sous-réseau l’appareil est destiné : %{subnets}',
    pl: 'Wskaż, do której podsieci ma należeć urządzenie: %{subnets}',
  },
  'device.subnet-full': {
    en: '%{subnet} has no free address. Remove a device, or add another subnet.',
    de: '%{subnet} hat keine freie Adresse. Entferne ein Gerät oder füge ein weiteres Subnetz hinzu.',
    es: '%{subnet} no tiene direcciones libres. Elimina un dispositivo o añade otra subred.',
    fr: '%{subnet} n’a plus d’adresse libre. Supprimez un appareil ou ajoutez un autre sous-réseau.',
    pl: 'W %{subnet} nie ma wolnego adresu. Usuń urządzenie albo dodaj kolejną podsieć.',
  },
  'device.outside-subnet': {
    en: 'A device of %{subnet} has an address from %{first} to %{last}.',
    de: 'Ein Gerät in %{subnet} hat eine Adresse von %{first} bis %{last}.',
    es: 'Un dispositivo de %{subnet} tiene una dirección de %{first} a %{last}.',
    fr: 'Un appareil de %{subnet} a une adresse de %{first} à %{last}.',
    pl: 'Urządzenie w %{subnet} ma adres od %{first} do %{last}.',
  },
  'device.ip-taken': {
    en: '%{ip} belongs to “%{name}”. Choose another address.',
    de: '%{ip} gehört zu „%{name}“. Wähle eine andere Adresse.',
    es: '%{ip} pertenece a «%{name}». Elige otra dirección.',
    fr: '%{ip} appartient à « %{name} ». Choisissez une autre adresse.',
    pl: '%{ip} należy do „%{name}”. Wybierz inny adres.',
  },
  'device.name-taken': {
    en: 'The device at %{ip} is already called “%{name}”. Choose another name.',
    de: 'Das Gerät unter %{ip} heißt bereits „%{name}“. Wähle einen anderen Namen.',
    es: 'El dispositivo en %{ip} ya se llama «%{name}». Elige otro nombre.',
    fr: 'L’appareil à l’adresse %{ip} s’appelle déjà « %{name} ». Choisissez un autre nom.',
    pl: 'Urządzenie pod adresem %{ip} nazywa się już „%{name}”. Wybierz inną nazwę.',
  },
  'device.has-forwards': {
    en: 'Port forwards lead to “%{name}”, so it must stay a server. Remove them first: %{sources}',
    de: 'Portweiterleitungen führen zu „%{name}“, daher muss es ein Server bleiben. Entferne sie zuerst: %{sources}',
    es: 'Hay reenvíos de puertos hacia «%{name}», así que debe seguir siendo un servidor. Elimínalos primero: %{sources}',
    fr: 'Des redirections de port mènent à « %{name} », qui doit donc rester un serveur. Supprimez-les d’abord : %{sources}',
    pl: 'Do „%{name}” prowadzą przekierowania portów, więc musi pozostać serwerem. Najpierw je usuń: %{sources}',
  },
  'device.no-endpoint': {
    en: 'A config needs the tunnel’s public address or domain. Set the endpoint first.',
    de: 'Eine Konfiguration braucht die öffentliche Adresse oder Domain des Tunnels. Lege zuerst den Endpunkt fest.',
    es: 'Una configuración necesita la dirección pública o el dominio del túnel. Define primero el punto de conexión.',
    fr: 'Une configuration a besoin de l’adresse publique ou du domaine du tunnel. Définissez d’abord le point d’accès.',
    pl: 'Konfiguracja wymaga publicznego adresu lub domeny tunelu. Najpierw ustaw punkt końcowy.',
  },
})
