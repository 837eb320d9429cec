import { Component, inject, signal } from '@angular/core'
import { Api } from '../../api/api.ts'
import type { Package } from '../../packages/package.ts'
import type { Option } from '../../ui/choice.ts'
import { DialogForm } from '../../ui/dialog-form.ts'
import { dialogData } from '../../ui/dialogs.ts'
import { Select } from '../../ui/select.ts'
import { t } from './messages.ts'

export interface Pair {
  from: Package
  to: Package
}

@Component({
  selector: 'croft-allow-dialog',
  imports: [DialogForm, Select],
  template: `
    @if (pair(); as it) {
      <croft-dialog-form [yes]="t('isolation.allow')" [work]="save">
        <croft-select
          [label]="t('isolation.service')"
          [options]="data.options"
          [value]="it"
          (valueChange)="pair.set($event)"
        />
        <p class="muted">
          {{
            t('isolation.allow-effect', { from: it.from.manifest.title, to: it.to.manifest.title })
          }}
        </p>
      </croft-dialog-form>
    }
  `,
})
export class AllowDialog {
  readonly #api = inject(Api)

  readonly data = dialogData<{ options: Option<Pair>[] }>()

  protected readonly t = t
  protected readonly pair = signal(this.data.options[0]?.value)

  protected readonly save = async (): Promise<void> => {
    const pair = this.pair()
    if (!pair) return
    await this.#api.call('package.set-access', {
      from: pair.from.id,
      to: pair.to.id,
      allowed: true,
    })
  }
}
