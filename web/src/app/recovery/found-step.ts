import {
  Component,
  computed,
  DestroyRef,
  inject,
  input,
  linkedSignal,
  output,
  signal,
} from '@angular/core'
import { TuiButton, TuiNotification } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import { Api } from '../api/api.ts'
import { Fetched } from '../api/fetched.ts'
import { State } from '../api/state.ts'
import { joined, sizeOf } from '../backups/jobs/describe.ts'
import { groupsOf, newestByServer } from '../backups/points/groups.ts'
import { t as tPoints } from '../backups/points/messages.ts'
import { formatDateTime, formatList } from '../i18n/format.ts'
import { Packages } from '../packages/packages.ts'
import { t as tSetup } from '../setup/messages.ts'
import { Check } from '../ui/check.ts'
import { Choice } from '../ui/choice.ts'
import { FetchStatus } from '../ui/fetch-status.ts'
import { Operation } from '../ui/operation.ts'
import { Problem } from '../ui/problem.ts'
import { t } from './messages.ts'

/** What a target holds of one server, and what restoring that would replace. */
@Component({
  selector: 'croft-found-step',
  imports: [Check, Choice, FetchStatus, Problem, TuiButton, TuiButtonLoading, TuiNotification],
  host: { class: 'stack' },
  templateUrl: 'found-step.html',
  styleUrl: 'step.less',
  styles: `
    croft-choice.grid {
      --column: 100%;
    }
    .rows {
      padding: 0.75rem 1rem;
      border-radius: var(--tui-radius-l);
      background: var(--tui-background-neutral-1);
    }
  `,
})
export class FoundStep {
  readonly #api = inject(Api)
  readonly #packages = inject(Packages)
  readonly #lifetime = inject(DestroyRef)
  readonly #ownId = inject(State).server().id

  readonly targetId = input.required<string>()
  readonly back = output()
  readonly starting = output<{ settings: boolean }>()
  readonly started = output<string>()

  protected readonly t = t
  protected readonly tSetup = tSetup
  protected readonly tPoints = tPoints
  protected readonly isEncrypted = location.protocol === 'https:'
  protected readonly operation = new Operation()
  protected readonly settings = signal(this.#packages.all().length === 0)
  protected readonly trustNewKey = signal(false)
  protected readonly points = new Fetched(() =>
    this.#api.call('backup.list', { targetId: this.targetId() }),
  )
  protected readonly servers = computed(() =>
    newestByServer(this.points.value() ?? []).map(({ server, time }) => ({
      value: server.id,
      label: t('recovery.server', { name: server.name, time: formatDateTime(time) }),
    })),
  )
  /** What was chosen, else this server, else the one that was backed up last. */
  protected readonly serverId = linkedSignal<string[], string>({
    source: () => this.servers().map(({ value }) => value),
    computation: (ids, previous) =>
      [previous?.value, this.#ownId].find((id) => id && ids.includes(id)) ?? ids[0] ?? '',
  })
  protected readonly services = computed(() =>
    groupsOf(this.points.value() ?? []).flatMap(({ newest }) => {
      const { server, service, time } = newest
      if (!service || server.id !== this.serverId()) return []
      return [
        { ...service, facts: joined([service.version, formatDateTime(time), sizeOf(newest)]) },
      ]
    }),
  )
  protected readonly replaced = computed(() =>
    formatList(this.services().flatMap(({ id }) => this.#packages.find(id)?.manifest.title ?? [])),
  )

  protected async restore(): Promise<void> {
    const settings = this.settings()
    this.starting.emit({ settings })
    await this.operation.run(async () => {
      const id = await this.#api.call('package.backup.restore', {
        ...{ targetId: this.targetId(), serverId: this.serverId() },
        ...{ settings, trustNewKey: this.trustNewKey() },
      })
      // The state may have shown the job first, and taken this step off the page.
      if (!this.#lifetime.destroyed) this.started.emit(id)
    })
  }
}
