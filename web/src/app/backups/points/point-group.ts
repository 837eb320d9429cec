import { Component, computed, inject, input, output, signal } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import type { RestorePoint } from '#src/server/backup/point'
import { Api } from '../../api/api.ts'
import { State } from '../../api/state.ts'
import { formatDateTime } from '../../i18n/format.ts'
import { PackageIcon } from '../../packages/package-icon.ts'
import { Dialogs } from '../../ui/dialogs.ts'
import { Feedback } from '../../ui/feedback.ts'
import { Backups } from '../backups.ts'
import { joined, sizeOf } from '../jobs/describe.ts'
import { t as tJob } from '../jobs/messages.ts'
import type { Group } from './groups.ts'
import { t } from './messages.ts'
import { RestoreDialog } from './restore-dialog.ts'

const SHOWN_AT_FIRST = 3

@Component({
  selector: 'croft-point-group',
  imports: [PackageIcon, TuiButton, TuiButtonLoading],
  host: { class: 'card stack', role: 'group', '[attr.aria-label]': 'title()' },
  template: `
    @let service = group().newest.service;
    <div class="row">
      <croft-package-icon [icon]="backups.iconOf(service?.id ?? '')" />
      <div class="grow">
        <h2>{{ title() }}</h2>
        <p class="muted">{{ summary() }}</p>
      </div>
    </div>
    <ul class="rows">
      @for (point of shown(); track point.id) {
        <li class="row">
          <div class="grow" [id]="'point-' + point.id">
            <h3>{{ formatDateTime(point.time) }}</h3>
            <p class="muted">{{ factsOf(point) }}</p>
          </div>
          @if (service) {
            <button
              tuiButton
              type="button"
              size="s"
              appearance="secondary"
              [attr.aria-describedby]="'point-' + point.id"
              (click)="restore(point)"
            >
              {{ t('points.restore') }}
            </button>
          }
          <button
            tuiIconButton
            type="button"
            size="s"
            appearance="flat-grayscale"
            iconStart="@tui.trash"
            [title]="t('points.forget')"
            [attr.aria-describedby]="'point-' + point.id"
            [loading]="forgetting().has(point.id)"
            (click)="forget(point)"
          >
            {{ t('points.forget') }}
          </button>
        </li>
      }
    </ul>
    @if (isLong()) {
      <button
        tuiButton
        type="button"
        size="s"
        appearance="flat"
        class="more"
        [iconEnd]="isOpen() ? '@tui.chevron-up' : '@tui.chevron-down'"
        [attr.aria-expanded]="isOpen()"
        (click)="isOpen.set(!isOpen())"
      >
        {{ t('points.older') }}
      </button>
    }
  `,
  styles: `
    :host {
      --size: 2.5rem;
    }
    li.row {
      column-gap: 0.25rem;
    }
    h3 {
      font: var(--tui-typography-ui-s);
      font-weight: 700;
    }
    .more {
      align-self: start;
      margin: -0.25rem -0.75rem;
    }
  `,
})
export class PointGroup {
  readonly #api = inject(Api)
  readonly #state = inject(State)
  readonly #dialogs = inject(Dialogs)
  readonly #feedback = inject(Feedback)

  readonly targetId = input.required<string>()
  readonly group = input.required<Group>()
  readonly forgotten = output<string>()

  protected readonly t = t
  protected readonly formatDateTime = formatDateTime
  protected readonly backups = inject(Backups)
  protected readonly isOpen = signal(false)
  protected readonly forgetting = signal<ReadonlySet<string>>(new Set())
  protected readonly isLong = computed(() => this.group().points.length > SHOWN_AT_FIRST)
  protected readonly shown = computed(() =>
    this.group().points.slice(0, this.isOpen() ? undefined : SHOWN_AT_FIRST),
  )
  protected readonly title = computed(
    () => this.group().newest.service?.title ?? tJob('phase.settings'),
  )
  protected readonly summary = computed(() => {
    const { newest, points } = this.group()
    const isForeign = newest.server.id !== this.#state.server().id
    return joined([
      t('points.count', { count: points.length }),
      isForeign && t('points.foreign', newest.server),
    ])
  })

  protected factsOf(point: RestorePoint): string {
    return joined([
      point.service?.version ?? null,
      point.service && sizeOf(point),
      point.schedule === null ? t('points.manual') : tJob('job.schedule', { name: point.schedule }),
    ])
  }

  protected restore(point: RestorePoint): void {
    const label = t('points.restore-question', { title: this.title() })
    this.#dialogs.open(RestoreDialog, label, { targetId: this.targetId(), point })
  }

  protected async forget({ id, time }: RestorePoint): Promise<void> {
    const facts = { title: this.title(), time: formatDateTime(time), target: this.targetId() }
    const question = {
      title: t('points.forget-question'),
      text: t(this.group().points.length > 1 ? 'points.forget-text' : 'points.forget-last', facts),
      yes: t('points.forget'),
      destructive: true,
    }
    if (this.forgetting().has(id) || !(await this.#feedback.confirm(question))) return
    const request = { targetId: this.targetId(), pointIds: [id] }
    this.forgetting.update((ids) => ids.union(new Set([id])))
    const isGone = await this.#feedback.attempt(() => this.#api.call('backup.forget', request))
    this.forgetting.update((ids) => ids.difference(new Set([id])))
    if (isGone) this.forgotten.emit(id)
  }
}
