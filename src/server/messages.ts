import { messages } from '../core/i18n/messages.ts'

export const t = messages({
  'server.already-running': {
    en: 'Another Croft server is using %{path}. Stop it with "croft shutdown", or give this one its own --data-dir.',
    de: 'Ein anderer Croft-Server verwendet %{path}. Beende ihn mit "croft shutdown" oder gib diesem ein eigenes --data-dir.',
    es: 'Otro servidor Croft está usando %{path}. Detenlo con "croft shutdown" o dale a este su propio --data-dir.',
    fr: 'Un autre serveur Croft utilise %{path}. Arrêtez-le avec "croft shutdown" ou donnez à celui-ci son propre --data-dir.',
    pl: 'Inny serwer Croft używa %{path}. Zatrzymaj go poleceniem "croft shutdown" albo podaj temu własny --data-dir.',
  },
  'server.foreign-directory': {
    en: '%{path} holds files that are not Croft’s. Name a new or empty folder with --data-dir.',
    de: '%{path} enthält Dateien, die nicht zu Croft gehören. Gib mit --data-dir einen neuen oder leeren Ordner an.',
    es: '%{path} contiene archivos que no son de Croft. Indica una carpeta nueva o vacía con --data-dir.',
    fr: '%{path} contient des fichiers qui ne sont pas ceux de Croft. Indiquez un dossier nouveau ou vide avec --data-dir.',
    pl: '%{path} zawiera pliki, które nie należą do Croft. Wskaż nowy lub pusty folder opcją --data-dir.',
  },
  'server.state-missing': {
    en: '%{file} is missing. Put it, or a backup of it, back. To start afresh with the volumes as they are, move %{folder} elsewhere.',
    de: '%{file} fehlt. Lege die Datei oder eine Sicherung davon zurück. Um mit den vorhandenen Volumes neu anzufangen, verschiebe %{folder} an einen anderen Ort.',
    es: 'Falta %{file}. Vuelve a ponerlo, o pon una copia de seguridad. Para empezar de cero con los volúmenes tal como están, mueve %{folder} a otro lugar.',
    fr: '%{file} est absent. Remettez-le, ou une sauvegarde, à sa place. Pour repartir de zéro avec les volumes tels quels, déplacez %{folder} ailleurs.',
    pl: 'Brakuje pliku %{file}. Przywróć go lub jego kopię zapasową. Aby zacząć od nowa z obecnymi woluminami, przenieś %{folder} w inne miejsce.',
  },
  'server.no-sandboxes': {
    en: 'Services cannot run on this host. Put this right and restart the server:%{reasons}',
    de: 'Auf diesem Rechner können keine Dienste laufen. Behebe Folgendes und starte den Server neu:%{reasons}',
    es: 'Los servicios no pueden ejecutarse en este equipo. Corrige lo siguiente y reinicia el servidor:%{reasons}',
    fr: 'Les services ne peuvent pas fonctionner sur cette machine. Corrigez ceci et redémarrez le serveur :%{reasons}',
    pl: 'Usługi nie mogą działać na tym komputerze. Usuń te przeszkody i uruchom serwer ponownie:%{reasons}',
  },
  'server.network-problem': {
    en: 'A network problem needs your attention',
    de: 'Ein Netzwerkproblem braucht deine Aufmerksamkeit',
    es: 'Un problema de red requiere tu atención',
    fr: 'Un problème réseau demande votre attention',
    pl: 'Problem z siecią wymaga uwagi',
  },
  'server.tunnel-directory': {
    en: '%{path} belongs to a Croft tunnel. Run "croft tunnel serve" there, or give the server its own --data-dir.',
    de: '%{path} gehört zu einem Croft-Tunnel. Führe dort "croft tunnel serve" aus oder gib dem Server ein eigenes --data-dir.',
    es: '%{path} pertenece a un túnel de Croft. Ejecuta ahí "croft tunnel serve" o dale al servidor su propio --data-dir.',
    fr: '%{path} appartient à un tunnel Croft. Lancez-y "croft tunnel serve" ou donnez au serveur son propre --data-dir.',
    pl: '%{path} należy do tunelu Croft. Uruchom tam "croft tunnel serve" albo podaj serwerowi własny --data-dir.',
  },
})
