import { Component, computed, inject, linkedSignal, signal } from '@angular/core'
import { FormsModule } from '@angular/forms'
import { TuiButton, TuiLabel, TuiLoader, TuiNotification } from '@taiga-ui/core'
import { TuiSwitch } from '@taiga-ui/kit'
import type { CroftError, Result } from '#src/client/index'
import { Api } from '../../api/api.ts'
import { isOutage, whileConnected } from '../../api/while-connected.ts'
import { Card } from '../../ui/card.ts'
import { Empty } from '../../ui/empty.ts'
import { Pill } from '../../ui/pill.ts'
import { Problem } from '../../ui/problem.ts'
import { CurrentService } from '../current-service.ts'
import { t } from './messages.ts'
import { TerminalView } from './terminal-view.ts'

const NOT_FOUND = 127

type Subcontainer = Result<'package.subcontainers'>[number]

interface Session extends Subcontainer {
  serial: number
}

/** `connecting`, `open`, or how it has ended. */
type Stage = 'connecting' | 'open' | number | CroftError

@Component({
  selector: 'croft-service-terminal',
  imports: [
    Card,
    Empty,
    FormsModule,
    Pill,
    Problem,
    TerminalView,
    TuiButton,
    TuiLabel,
    TuiLoader,
    TuiNotification,
    TuiSwitch,
  ],
  host: { class: 'stack' },
  templateUrl: './terminal-tab.html',
  styles: `
    .waiting {
      padding-block: 6rem;
    }
    .foot {
      justify-content: space-between;
    }
    [aria-pressed] {
      max-inline-size: 100%;
    }
  `,
})
export default class TerminalTab {
  readonly #api = inject(Api)

  protected readonly t = t
  protected readonly service = inject(CurrentService).package
  protected readonly screenReader = signal(false)
  /** They are not in the state, and come and go as the package likes. */
  protected readonly subcontainers = signal<Subcontainer[] | null>(null)
  protected readonly failure = whileConnected(async (signal, working) => {
    const { id } = this.service()
    this.subcontainers.set(await this.#api.call('package.subcontainers', { id }, { signal }))
    working()
  })

  protected readonly isStopped = computed(() => {
    const { desired, started } = this.service().statusInfo
    return desired.main === 'stopped' && started === null
  })

  /** The first opens by itself, as soon as there is somewhere to open it. One that ends stays to be read. */
  protected readonly session = linkedSignal<Subcontainer | undefined, Session | null>({
    source: () => this.subcontainers()?.[0],
    computation: (oldest, previous) =>
      previous?.value ?? (oldest ? { ...oldest, serial: 0 } : null),
  })

  protected readonly stage = linkedSignal<Session | null, Stage>({
    source: this.session,
    computation: () => 'connecting',
  })

  protected readonly ending = computed(() => {
    const stage = this.stage()
    if (typeof stage === 'string') return null
    if (typeof stage !== 'number') return isOutage(stage) ? t('terminal.lost') : stage.message
    return t(stage === NOT_FOUND ? 'terminal.no-shell' : 'terminal.ended', { code: stage })
  })

  /** After a restart of the service, its subcontainers are new ones with the old names. */
  protected open(wanted: Subcontainer): void {
    const all = this.subcontainers() ?? []
    const found =
      all.find(({ guid }) => guid === wanted.guid) ??
      all.find(({ name }) => name === wanted.name) ??
      all[0]
    const serial = (this.session()?.serial ?? 0) + 1
    this.session.set(found ? { ...found, serial } : null)
  }
}
