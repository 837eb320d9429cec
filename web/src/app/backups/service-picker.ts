import { Component, computed, inject, model } from '@angular/core'
import { CroftError } from '#src/core/error'
import { Packages } from '../packages/packages.ts'
import { Check } from '../ui/check.ts'
import { Backups } from './backups.ts'
import { t } from './messages.ts'

/** Some services by id, or null for all. */
@Component({
  selector: 'croft-service-picker',
  imports: [Check],
  host: { class: 'stack', role: 'group', '[attr.aria-label]': "t('backups.services')" },
  template: `
    <croft-check
      [label]="t('backups.all-services')"
      [value]="value() === null"
      (valueChange)="value.set($event ? null : [])"
    />
    @if (value(); as chosen) {
      <div class="grid">
        @for (id of ids(); track id) {
          <croft-check
            [label]="backups.titleOf(id)"
            [value]="chosen.includes(id)"
            (valueChange)="choose(id, $event)"
          />
        }
      </div>
    }
  `,
  styles: `
    :host {
      gap: 0.5rem;
    }
    .grid {
      --column: 9rem;
      gap: 0.375rem 1rem;
      padding-inline-start: 1.625rem;
    }
  `,
})
export class ServicePicker {
  readonly #packages = inject(Packages)

  readonly value = model.required<string[] | null>()

  protected readonly t = t
  protected readonly backups = inject(Backups)
  /** A schedule may name a service that has been uninstalled since. */
  protected readonly ids = computed(() => [
    ...new Set([...this.#packages.all().map(({ id }) => id), ...(this.value() ?? [])]),
  ])

  protected choose(id: string, isChosen: boolean): void {
    const others = (this.value() ?? []).filter((it) => it !== id)
    this.value.set(isChosen ? [...others, id] : others)
  }
}

/** The picker's value as methods take it. */
export function packageIdsOf(chosen: string[] | null): string[] | undefined {
  if (chosen?.length === 0) throw new CroftError('InvalidRequest', t('backups.none-chosen'))
  return chosen ?? undefined
}
