import { Component, computed, inject, input } from '@angular/core'
import { Api } from '../../api/api.ts'
import { Fetched } from '../../api/fetched.ts'
import { State } from '../../api/state.ts'
import { Empty } from '../../ui/empty.ts'
import { FetchStatus } from '../../ui/fetch-status.ts'
import { Backups } from '../backups.ts'
import { groupsOf, type Group } from './groups.ts'
import { t } from './messages.ts'
import { PointGroup } from './point-group.ts'

/** The restore points on one target, by service. */
@Component({
  selector: 'croft-point-list',
  imports: [Empty, FetchStatus, PointGroup],
  host: { class: 'stack' },
  template: `
    <croft-fetch-status [of]="points" />
    @for (group of groups(); track group.key) {
      <croft-point-group [targetId]="targetId()" [group]="group" (forgotten)="drop($event)" />
    } @empty {
      @if (points.value() && !points.error()) {
        <croft-empty
          class="card"
          icon="@tui.archive"
          [heading]="t('points.none')"
          [description]="t('points.none-text')"
        />
      }
    }
  `,
})
export class PointList {
  readonly #api = inject(Api)
  readonly #server = inject(State).server
  readonly #backups = inject(Backups)

  readonly targetId = input.required<string>()
  /** Only this service's. */
  readonly packageId = input<string>()

  /** When a backup here last ended, which may have made points and deleted others. */
  readonly #changedAt = computed(
    () =>
      this.#backups
        .jobs()
        .find((it) => it.kind === 'backup' && it.targetId === this.targetId() && it.endedAt)
        ?.endedAt,
  )

  protected readonly t = t
  protected readonly points = new Fetched(
    () => this.#api.call('backup.list', { targetId: this.targetId() }),
    this.#changedAt,
  )
  protected readonly groups = computed(() => {
    const id = this.packageId()
    const isForeign = ({ newest }: Group): number => Number(newest.server.id !== this.#server().id)
    return groupsOf(this.points.value() ?? [])
      .filter(({ newest }) => !id || newest.service?.id === id)
      .toSorted((a, b) => isForeign(a) - isForeign(b))
  })

  protected drop(pointId: string): void {
    this.points.value.update((points) => points?.filter(({ id }) => id !== pointId) ?? null)
  }
}
