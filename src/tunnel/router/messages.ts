import { messages } from '../../core/i18n/messages.ts'

export const t = messages({
  'router.needs-endpoint': {
    en: 'This machine has no public address of its own, as is usual behind a cloud’s NAT. Set the endpoint to its public address or domain, or devices will not find the tunnel.',
    de: 'Dieser Rechner hat keine eigene öffentliche Adresse, wie es hinter dem NAT einer Cloud üblich ist. Lege als Endpunkt seine öffentliche Adresse oder Domain fest, sonst finden Geräte den Tunnel nicht.',
    es: 'Este equipo no tiene dirección pública propia, como es habitual tras el NAT de una nube. Define como punto de conexión su dirección pública o su dominio, o los dispositivos no encontrarán el túnel.',
    fr: 'Cette machine n’a pas d’adresse publique à elle, ce qui est courant derrière le NAT d’un cloud. Définissez comme point d’accès son adresse publique ou son domaine, sinon les appareils ne trouveront pas le tunnel.',
    pl: 'Ten komputer nie ma własnego adresu publicznego, co jest typowe za NAT-em chmury. Ustaw jako punkt końcowy jego adres publiczny lub domenę, inaczej urządzenia nie znajdą tunelu.',
  },
  'router.subnet-off': {
    en: 'The subnet %{subnet} is off, because this machine now has %{network} on %{link}. Remove that network, or add the devices to another subnet.',
    de: 'Das Subnetz %{subnet} ist aus, weil dieser Rechner jetzt %{network} auf %{link} hat. Entferne dieses Netz oder füge die Geräte einem anderen Subnetz hinzu.',
    es: 'La subred %{subnet} está desactivada porque este equipo tiene ahora %{network} en %{link}. Quita esa red o añade los dispositivos a otra subred.',
    fr: 'Le sous-réseau %{subnet} est désactivé, car cette machine a désormais %{network} sur %{link}. Retirez ce réseau ou ajoutez les appareils à un autre sous-réseau.',
    pl: 'Podsieć %{subnet} jest wyłączona, bo ten komputer ma teraz %{network} na %{link}. Usuń tę sieć albo dodaj urządzenia do innej podsieci.',
  },
  'router.not-forwarded': {
    en: 'A port is not being forwarded. %{reason}',
    de: 'Ein Port wird nicht weitergeleitet. %{reason}',
    es: 'Un puerto no se está reenviando. %{reason}',
    fr: 'Un port n’est pas redirigé. %{reason}',
    pl: 'Jeden z portów nie jest przekierowywany. %{reason}',
  },
  'router.not-applied': {
    en: 'The settings are saved, but not all are in force yet. The tunnel keeps trying. %{reason}',
    de: 'Die Einstellungen sind gespeichert, aber noch nicht alle wirksam. Der Tunnel versucht es weiter. %{reason}',
    es: 'Los ajustes están guardados, pero aún no se aplican todos. El túnel sigue intentándolo. %{reason}',
    fr: 'Les réglages sont enregistrés, mais pas encore tous appliqués. Le tunnel réessaie. %{reason}',
    pl: 'Ustawienia są zapisane, ale jeszcze nie wszystkie działają. Tunel próbuje dalej. %{reason}',
  },
})
