import { Component, computed, inject, input, linkedSignal, signal } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import { MIN_CPUS, MIN_MEMORY } from '#src/core/least-limits'
import { Api } from '../../api/api.ts'
import { State } from '../../api/state.ts'
import { formatNumber } from '../../i18n/format.ts'
import { Card } from '../../ui/card.ts'
import { Feedback } from '../../ui/feedback.ts'
import { Operation } from '../../ui/operation.ts'
import { Problem } from '../../ui/problem.ts'
import { CurrentService } from '../current-service.ts'
import { TextField } from '../../ui/text-field.ts'
import { t } from './messages.ts'
import { parseLimit, type Bounds } from './parse-limit.ts'

const MIB = 1024 * 1024

@Component({
  selector: 'croft-limits-form',
  imports: [Card, Problem, TextField, TuiButton, TuiButtonLoading],
  template: `
    <croft-card [heading]="t('limits.heading')" [description]="t('limits.description')">
      <form class="stack" (submit)="$event.preventDefault(); save()">
        <!-- As text: a field of the type "number" reports a typo as empty. -->
        <div class="grid">
          <croft-text-field
            inputMode="decimal"
            [example]="t('resources.no-limit')"
            [label]="t('limits.cpus')"
            [hint]="t('limits.cpus-hint', range(cpuBounds()))"
            [error]="refused(cpus()) ? t('limits.cpus-invalid', range(cpuBounds())) : null"
            [(value)]="cpusText"
          />
          <croft-text-field
            inputMode="decimal"
            [example]="t('resources.no-limit')"
            [label]="t('limits.memory')"
            [hint]="t('limits.memory-hint', range(memoryBounds()))"
            [error]="refused(memory()) ? t('limits.memory-invalid', range(memoryBounds())) : null"
            [(value)]="memoryText"
          />
        </div>
        <croft-problem [error]="operation.error()" />
        <div class="row">
          <button tuiButton type="submit" size="m" [loading]="operation.busy()">
            {{ t('limits.save') }}
          </button>
        </div>
      </form>
    </croft-card>
  `,
  styles: `
    .grid {
      --column: 22rem;
    }
  `,
})
export class LimitsForm {
  readonly cores = input.required<number>()

  readonly #api = inject(Api)
  readonly #feedback = inject(Feedback)
  readonly #server = inject(State).server
  readonly #service = inject(CurrentService).package
  readonly #submitted = signal(false)
  // Each by itself, so that no other change of the service undoes what is being typed.
  readonly #storedCpus = computed(() => this.#service().limits.cpus)
  readonly #storedMemory = computed(() => this.#service().limits.memory)

  protected readonly t = t
  protected readonly operation = new Operation()
  protected readonly cpusText = linkedSignal(() => asText(this.#storedCpus()))
  protected readonly memoryText = linkedSignal(() => {
    const bytes = this.#storedMemory()
    return asText(bytes && Math.floor(bytes / MIB))
  })

  protected readonly cpuBounds = computed(() => ({
    min: MIN_CPUS,
    max: this.cores(),
    whole: false,
  }))
  protected readonly memoryBounds = computed(() => ({
    min: MIN_MEMORY / MIB,
    max: Math.floor(this.#server().ram / MIB),
    whole: true,
  }))
  protected readonly cpus = computed(() => parseLimit(this.cpusText(), this.cpuBounds()))
  protected readonly memory = computed(() => parseLimit(this.memoryText(), this.memoryBounds()))

  protected range({ min, max }: Bounds): { min: string; max: string } {
    return { min: asText(min), max: asText(max) }
  }

  protected refused(value: number | null): boolean {
    return this.#submitted() && Number.isNaN(value)
  }

  protected async save(): Promise<void> {
    const [cpus, mebibytes] = [this.cpus(), this.memory()]
    const isInvalid = Number.isNaN(cpus) || Number.isNaN(mebibytes)
    this.#submitted.set(isInvalid)
    if (isInvalid) return
    const limits = { id: this.#service().id, cpus, memory: mebibytes && mebibytes * MIB }
    const saved = await this.operation.run(() => this.#api.call('package.set-limits', limits))
    if (saved) this.#feedback.success(t('limits.saved'))
  }
}

function asText(value: number | null): string {
  return value === null ? '' : formatNumber(value, { useGrouping: false })
}
