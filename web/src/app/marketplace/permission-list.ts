import { Component, computed, inject, input } from '@angular/core'
import { TuiIcon } from '@taiga-ui/core'
import { Packages } from '../packages/packages.ts'
import { Card } from '../ui/card.ts'
import { Catalog } from './catalog.ts'
import { t } from './permission-messages.ts'
import {
  commonPermissions,
  prohibitions,
  specialPermissions,
  type Requests,
} from './permissions.ts'

@Component({
  selector: 'croft-permission-list',
  imports: [Card, TuiIcon],
  template: `
    <croft-card [heading]="t('may.heading')" [description]="description()">
      @for (group of groups(); track group.kind) {
        <div class="stack" [class]="group.kind">
          <h3>{{ group.heading }}</h3>
          <ul class="stack">
            @for (permission of group.permissions; track $index) {
              <li><tui-icon [icon]="permission.icon" />{{ permission.text }}</li>
            }
          </ul>
        </div>
      }
    </croft-card>
  `,
  styles: `
    div,
    ul {
      gap: 0.625rem;
    }
    h3 {
      font-size: 0.875rem;
    }
    li {
      display: grid;
      grid-template-columns: auto minmax(0, 1fr);
      gap: 0.625rem;
      font: var(--tui-typography-body-s);
    }
    tui-icon {
      font-size: 1.125rem;
      color: var(--tui-text-secondary);
    }
    .common tui-icon {
      color: var(--tui-text-action);
    }
    .special {
      margin-inline: -0.5rem;
      padding: 0.75rem 0.5rem;
      border-radius: var(--tui-radius-l);
      background: var(--tui-status-warning-pale);

      h3,
      tui-icon {
        color: var(--croft-text-warning);
      }
    }
  `,
})
export class PermissionList {
  readonly #packages = inject(Packages)
  readonly #catalog = inject(Catalog)

  readonly listing = input.required<Requests>()

  protected readonly t = t
  readonly #special = computed(() =>
    specialPermissions(
      this.listing(),
      (id) => (this.#packages.find(id)?.manifest ?? this.#catalog.find(id))?.title,
    ),
  )
  protected readonly description = computed(() =>
    t(this.#special().length > 0 ? 'may.sandboxed' : 'may.nothing-special'),
  )
  protected readonly groups = computed(() =>
    [
      { kind: 'special', heading: t('may.special'), permissions: this.#special() },
      { kind: 'common', heading: t('may.common'), permissions: commonPermissions() },
      { kind: 'never', heading: t('may-not.heading'), permissions: prohibitions(this.listing()) },
    ].filter(({ permissions }) => permissions.length > 0),
  )
}
