import { messages } from '../../../core/i18n/messages.ts'

export const t = messages({
  'limits.bad-memory': {
    en: 'A memory limit must be between %{min} MiB and the %{max} MiB that this machine has.',
    de: 'Ein Speicherlimit muss zwischen %{min} MiB und den %{max} MiB dieses Rechners liegen.',
    es: 'Un límite de memoria debe estar entre %{min} MiB y los %{max} MiB que tiene esta máquina.',
    fr: 'Une limite de mémoire doit être comprise entre %{min} Mio et les %{max} Mio de cette machine.',
    pl: 'Limit pamięci musi wynosić od %{min} MiB do %{max} MiB, które ma ta maszyna.',
  },
  'limits.bad-cpus': {
    en: 'A processor limit must be between %{min} and this machine’s number of cores, %{max}.',
    de: 'Ein Prozessorlimit muss zwischen %{min} und der Kernzahl dieses Rechners (%{max}) liegen.',
    es: 'Un límite de procesador debe estar entre %{min} y el número de núcleos de esta máquina, %{max}.',
    fr: 'Une limite de processeur doit être comprise entre %{min} et le nombre de cœurs de cette machine, %{max}.',
    pl: 'Limit procesora musi wynosić od %{min} do liczby rdzeni tej maszyny, czyli %{max}.',
  },
  'limits.killed-title': {
    en: '%{title} ran out of memory',
    de: '%{title} ist der Arbeitsspeicher ausgegangen',
    es: '%{title} se quedó sin memoria',
    fr: '%{title} a manqué de mémoire',
    pl: '%{title}: zabrakło pamięci',
  },
  'limits.killed': {
    en: 'One of its programs was killed for lack of memory. The service is limited to %{limit} MiB: raise or remove that limit.',
    de: 'Eines seiner Programme wurde wegen Speichermangels beendet. Der Dienst ist auf %{limit} MiB begrenzt: Erhöhe oder entferne dieses Limit.',
    es: 'Uno de sus programas se cerró por falta de memoria. El servicio está limitado a %{limit} MiB: sube o quita ese límite.',
    fr: 'Un de ses programmes a été arrêté faute de mémoire. Le service est limité à %{limit} Mio : augmentez ou retirez cette limite.',
    pl: 'Jeden z programów usługi został przerwany z braku pamięci. Usługa ma limit %{limit} MiB: zwiększ go lub usuń.',
  },
  'limits.killed-without-limit': {
    en: 'One of its programs was killed because this machine had no memory left for it. Stop or limit a service that uses much.',
    de: 'Eines seiner Programme wurde beendet, weil dieser Rechner keinen Speicher mehr dafür hatte. Stoppe oder begrenze einen Dienst, der viel belegt.',
    es: 'Uno de sus programas se cerró porque a esta máquina no le quedaba memoria. Detén o limita un servicio que use mucha.',
    fr: 'Un de ses programmes a été arrêté car cette machine n’avait plus de mémoire. Arrêtez ou limitez un service qui en utilise beaucoup.',
    pl: 'Jeden z programów usługi został przerwany, bo na tej maszynie zabrakło pamięci. Zatrzymaj lub ogranicz usługę, która zużywa jej dużo.',
  },
})
