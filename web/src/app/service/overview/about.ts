import { Component, computed, inject } from '@angular/core'
import { TuiButton, TuiDialogService } from '@taiga-ui/core'
import { PolymorpheusComponent } from '@taiga-ui/polymorpheus'
import { formatList, localized } from '../../i18n/format.ts'
import { Packages } from '../../packages/packages.ts'
import { Card } from '../../ui/card.ts'
import { safeLink } from '../../ui/safe-link.ts'
import { CurrentService } from '../current-service.ts'
import { t } from './messages.ts'
import { UninstallDialog } from './uninstall-dialog.ts'

@Component({
  selector: 'croft-about',
  imports: [Card, TuiButton],
  template: `
    @let manifest = service().manifest;
    <croft-card [heading]="t('about.heading')">
      <p class="muted lines">{{ localized(manifest.description.long) }}</p>
      <dl>
        <dt>{{ t('about.version') }}</dt>
        <dd>{{ manifest.version }}</dd>
        <dt>{{ t('about.license') }}</dt>
        <dd>{{ manifest.license }}</dd>
        @if (source(); as source) {
          <dt>{{ t('about.source') }}</dt>
          <dd>
            <a target="_blank" rel="noreferrer" [href]="source.href">{{ source.host }}</a>
          </dd>
        }
        @if (dependents(); as dependents) {
          <dt>{{ t('about.used-by') }}</dt>
          <dd>{{ dependents }}</dd>
        }
      </dl>
      <button
        tuiButton
        type="button"
        size="m"
        appearance="secondary-destructive"
        iconStart="@tui.trash"
        [disabled]="service().stateInfo.state !== 'installed'"
        (click)="uninstall()"
      >
        {{ t('uninstall.button') }}
      </button>
    </croft-card>
  `,
  styles: `
    dl {
      display: grid;
      grid-template-columns: auto minmax(0, 1fr);
      gap: 0.5rem 1rem;
      font: var(--tui-typography-body-s);
    }
    dt {
      color: var(--tui-text-secondary);
    }
    dd {
      text-align: end;
    }
  `,
})
export class About {
  readonly #dialogs = inject(TuiDialogService)
  readonly #packages = inject(Packages)

  protected readonly t = t
  protected readonly localized = localized
  protected readonly service = inject(CurrentService).package

  protected readonly source = computed(() => {
    const url = URL.parse(safeLink(this.service().manifest.upstreamRepo) ?? '')
    return url?.host ? url : null
  })
  protected readonly dependents = computed(() =>
    formatList(this.#packages.dependentsOf(this.service().id).map((it) => it.manifest.title)),
  )

  protected uninstall(): void {
    const { id, manifest } = this.service()
    const data = { id, title: manifest.title }
    const label = t('uninstall.heading', data)
    this.#dialogs
      .open(new PolymorpheusComponent(UninstallDialog), { label, data, size: 's' })
      .subscribe()
  }
}
