import { Component, computed } from '@angular/core'
import { TuiIcon, TuiNotification } from '@taiga-ui/core'
import { valueAt } from '#src/core/forms/json'
import { t as core } from '#src/core/forms/messages'
import { t } from '../messages.ts'
import { textOf } from '../model/describe.ts'
import { FieldPart } from './field-part.ts'

/** Beneath a control: what is wrong, the warning once it is changed, why it is locked, the footnote. */
@Component({
  selector: 'croft-field-notes',
  imports: [TuiIcon, TuiNotification],
  host: { '[id]': 'node().id + "-notes"', 'aria-live': 'polite' },
  template: `
    @if (problem(); as text) {
      <p class="muted lines problem">{{ text }}</p>
    }
    @if (warning(); as text) {
      <div tuiNotification appearance="warning" size="s">
        <span class="lines">{{ text }}</span>
      </div>
    }
    @if (lock(); as text) {
      <p class="muted lock">
        <tui-icon icon="@tui.lock" />
        <span class="lines">{{ text }}</span>
      </p>
    }
    @if (footnote(); as text) {
      <p class="muted lines">{{ text }}</p>
    }
  `,
  styles: `
    :host {
      display: block;
    }
    :host > * {
      margin-block-start: 0.375rem;
    }
    .problem {
      color: var(--tui-text-negative);
    }
    .lock {
      display: flex;
      gap: 0.375rem;
    }
    tui-icon {
      margin-block-start: 0.1875rem;
      font-size: 0.875rem;
    }
  `,
})
export class FieldNotes extends FieldPart {
  protected readonly footnote = computed(() => textOf(valueAt(this.node().field, 'footnote')))

  protected readonly warning = computed(() =>
    this.node().changed() ? textOf(valueAt(this.node().field, 'warning')) : '',
  )

  protected readonly lock = computed(() => {
    const { field, fixed, locked } = this.node()
    const disabled = valueAt(field, 'disabled')
    if (disabled && typeof disabled === 'string') return disabled
    if (locked) return fixed ? core('form.immutable') : t('form.locked')
    return valueAt(field, 'immutable') ? t('form.set-once') : ''
  })
}
