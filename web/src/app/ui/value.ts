import { booleanAttribute, Component, computed, input, signal } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { CopyButton } from './copy-button.ts'
import { t } from './messages.ts'
import { QrCode } from './qr-code.ts'

const MASK = '•'.repeat(16)

/** An address, password or key, to read, copy or scan. A masked one is not in the page until shown. */
@Component({
  selector: 'croft-value',
  imports: [CopyButton, QrCode, TuiButton],
  template: `
    <div class="line">
      <code class="grow lines">{{ shown() }}</code>
      @if (masked()) {
        @let label = revealed() ? t('ui.hide') : t('ui.show');
        <button
          tuiIconButton
          type="button"
          size="s"
          appearance="flat-grayscale"
          [iconStart]="revealed() ? '@tui.eye-off' : '@tui.eye'"
          [title]="label"
          (click)="revealed.set(!revealed())"
        >
          {{ label }}
        </button>
      }
      @if (copyable()) {
        <croft-copy-button [value]="value()" />
      }
      @if (qr()) {
        <button
          tuiIconButton
          type="button"
          size="s"
          iconStart="@tui.qr-code"
          [appearance]="scanning() ? 'secondary' : 'flat-grayscale'"
          [title]="t('ui.qr-code')"
          [attr.aria-expanded]="scanning()"
          (click)="scanning.set(!scanning())"
        >
          {{ t('ui.qr-code') }}
        </button>
      }
      <ng-content />
    </div>
    @if (scanning()) {
      <croft-qr-code [value]="value()" />
    }
  `,
  styles: `
    :host {
      display: block;
      border-radius: var(--tui-radius-m);
      background: var(--tui-background-base-alt);
    }
    .line {
      display: flex;
      align-items: flex-start;
      padding: 0.25rem 0.25rem 0.25rem 0.75rem;
    }
    code {
      padding-block: 0.375rem;
      font-size: 0.8125rem;
      line-height: 1.25rem;
    }
    croft-qr-code {
      margin-inline: auto;
      padding-block: 0.25rem 1rem;
    }
  `,
})
export class Value {
  readonly value = input.required<string>()
  readonly masked = input(false, { transform: booleanAttribute })
  readonly copyable = input(true, { transform: booleanAttribute })
  readonly qr = input(false, { transform: booleanAttribute })

  protected readonly t = t
  protected readonly revealed = signal(false)
  protected readonly scanning = signal(false)
  protected readonly shown = computed(() =>
    this.masked() && !this.revealed() ? MASK : this.value(),
  )
}
