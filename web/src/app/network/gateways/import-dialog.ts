import { Component, computed, inject, signal } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import type { GatewayType } from '#src/server/network/state'
import { Api } from '../../api/api.ts'
import type { Option } from '../../ui/choice.ts'
import { CodeField } from '../../ui/code-field.ts'
import { DialogForm } from '../../ui/dialog-form.ts'
import { dialogData } from '../../ui/dialogs.ts'
import { Operation } from '../../ui/operation.ts'
import { Problem } from '../../ui/problem.ts'
import { Select } from '../../ui/select.ts'
import { TextField } from '../../ui/text-field.ts'
import type { GatewayView } from './list.ts'
import { t } from './messages.ts'
import { readText } from './read-file.ts'

const MAX_NAME = 64

export interface Imported {
  name: string
  /** The keys of the file that were left out. */
  ignored: string[]
}

/** Makes a gateway of a WireGuard file, or gives `gateway` another file. */
@Component({
  selector: 'croft-import-dialog',
  imports: [CodeField, DialogForm, Problem, Select, TextField, TuiButton],
  template: `
    <croft-dialog-form [yes]="t(data.gateway ? 'import.replace' : 'import.yes')" [work]="save">
      <div>
        <button
          tuiButton
          type="button"
          size="m"
          appearance="secondary"
          iconStart="@tui.file-up"
          (click)="picker.click()"
        >
          {{ t('import.choose') }}
        </button>
        <input #picker type="file" hidden (change)="take(picker)" />
      </div>
      <croft-problem [error]="reading.error()" />
      <croft-code-field [label]="t('import.paste')" [(value)]="config" />
      @if (!data.gateway) {
        <croft-text-field
          required
          [label]="t('gateway.name')"
          [maxLength]="maxName"
          [(value)]="name"
        />
        <div>
          <croft-select [label]="t('import.use')" [options]="types()" [(value)]="type" />
          <p class="muted">{{ about() }}</p>
        </div>
      }
    </croft-dialog-form>
  `,
  styles: `
    p {
      margin-block-start: 0.375rem;
    }
  `,
})
export class ImportDialog {
  readonly #api = inject(Api)

  readonly data = dialogData<{
    gateway: GatewayView | undefined
    done: (imported: Imported) => void
  }>()

  protected readonly t = t
  protected readonly maxName = MAX_NAME
  protected readonly reading = new Operation()
  protected readonly config = signal('')
  protected readonly name = signal('')
  /** Null leaves it to the server, which goes by the file. */
  protected readonly type = signal<GatewayType | null>(null)
  protected readonly about = computed(() => t(`import.${this.type() ?? 'auto'}-about`))
  protected readonly types = computed((): Option<GatewayType | null>[] => [
    { value: null, label: t('import.auto') },
    { value: 'outbound-only', label: t('import.outbound-only') },
    { value: 'inbound-outbound', label: t('import.inbound-outbound') },
  ])

  protected async take(picker: HTMLInputElement): Promise<void> {
    const file = picker.files?.[0]
    // Or choosing the same file again, once it is mended, would go unnoticed.
    picker.value = ''
    if (!file) return
    await this.reading.run(async () => {
      this.config.set(await readText(file))
      if (this.name() === '') this.name.set(file.name.replace(/\.\w+$/, '').slice(0, MAX_NAME))
    })
  }

  protected readonly save = async (): Promise<void> => {
    const { gateway, done } = this.data
    const [config, name] = [this.config(), gateway?.name ?? this.name().trim()]
    if (config.trim() === '') throw new Error(t('import.missing'))
    if (name === '') throw new Error(t('gateway.name-missing'))
    const { ignored } = gateway
      ? await this.#api.call('net.tunnel.update', { id: gateway.id, config })
      : await this.#api.call('net.tunnel.add', { name, config, type: this.type() })
    done({ name, ignored })
  }
}
