import { messages } from '#src/core/i18n/messages'

export const t = messages({
  'settings.endpoint': {
    en: 'Endpoint',
    de: 'Endpunkt',
    es: 'Punto de conexión',
    fr: 'Point d’accès',
    pl: 'Punkt końcowy',
  },
  'settings.endpoint-about': {
    en: 'Where devices find this tunnel. If empty, it is this machine’s own address.',
    de: 'Hier finden Geräte diesen Tunnel. Wenn leer, gilt die eigene Adresse dieses Rechners.',
    es: 'Donde los dispositivos encuentran este túnel. Si está vacío, es la dirección de esta máquina.',
    fr: 'L’adresse à laquelle les appareils trouvent ce tunnel. Si elle est vide, c’est celle de cette machine.',
    pl: 'Pod nim urządzenia znajdują ten tunel. Jeśli puste, jest to własny adres tej maszyny.',
  },
  'settings.endpoint-label': {
    en: 'Domain or IP address',
    de: 'Domain oder IP-Adresse',
    es: 'Dominio o dirección IP',
    fr: 'Domaine ou adresse IP',
    pl: 'Domena lub adres IP',
  },
  'settings.endpoint-now': {
    en: 'WireGuard files name %{endpoint} and the UDP port %{port}. Your provider’s firewall must let that port in.',
    de: 'WireGuard-Dateien nennen %{endpoint} und den UDP-Port %{port}. Die Firewall deines Anbieters muss diesen Port durchlassen.',
    es: 'Los archivos WireGuard indican %{endpoint} y el puerto UDP %{port}. El cortafuegos de tu proveedor debe dejar pasar ese puerto.',
    fr: 'Les fichiers WireGuard indiquent %{endpoint} et le port UDP %{port}. Le pare-feu de votre hébergeur doit laisser passer ce port.',
    pl: 'Pliki WireGuard wskazują %{endpoint} i port UDP %{port}. Zapora twojego dostawcy musi przepuszczać ten port.',
  },
  'settings.endpoint-saved': {
    en: 'The address is saved. Devices use it once they have their WireGuard file anew.',
    de: 'Die Adresse ist gespeichert. Geräte nutzen sie, sobald sie ihre WireGuard-Datei neu bekommen haben.',
    es: 'La dirección se ha guardado. Los dispositivos la usarán cuando reciban de nuevo su archivo WireGuard.',
    fr: 'L’adresse est enregistrée. Les appareils l’utiliseront après avoir reçu de nouveau leur fichier WireGuard.',
    pl: 'Adres został zapisany. Urządzenia użyją go po ponownym wczytaniu swojego pliku WireGuard.',
  },
  'settings.password-about': {
    en: 'Changing it signs all other browsers out. Your devices stay connected.',
    de: 'Eine Änderung meldet alle anderen Browser ab. Deine Geräte bleiben verbunden.',
    es: 'Al cambiarla se cierra la sesión en los demás navegadores. Tus dispositivos siguen conectados.',
    fr: 'Le changer ferme la session des autres navigateurs. Vos appareils restent connectés.',
    pl: 'Zmiana hasła wyloguje pozostałe przeglądarki. Urządzenia pozostaną połączone.',
  },
  'settings.language-about': {
    en: 'For these pages and the tunnel’s messages. With “Automatic”, the pages use each browser’s language.',
    de: 'Für diese Seiten und die Meldungen des Tunnels. Bei „Automatisch“ gilt für die Seiten die Sprache des jeweiligen Browsers.',
    es: 'Para estas páginas y los mensajes del túnel. Con «Automático», las páginas usan el idioma de cada navegador.',
    fr: 'Pour ces pages et les messages du tunnel. Avec « Automatique », les pages prennent la langue de chaque navigateur.',
    pl: 'Dla tych stron i komunikatów tunelu. Przy opcji „Automatycznie” strony używają języka przeglądarki.',
  },
})
