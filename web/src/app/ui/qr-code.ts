import { Component, computed, input } from '@angular/core'
import { encode } from 'uqr'
import { t } from './messages.ts'

@Component({
  selector: 'croft-qr-code',
  template: `
    @if (code(); as code) {
      <svg role="img" [attr.aria-label]="t('ui.qr-code')" [attr.viewBox]="code.viewBox">
        <path [attr.d]="code.path" />
      </svg>
    } @else {
      <p class="muted">{{ t('ui.qr-too-long') }}</p>
    }
  `,
  styles: `
    :host {
      display: block;
      inline-size: min(var(--size, 13rem), 100%);
    }
    /* Cameras expect dark on light, in either theme. */
    svg {
      display: block;
      border: 1px solid var(--tui-border-normal);
      border-radius: var(--tui-radius-l);
      background: #fff;
      shape-rendering: crispEdges;
    }
  `,
})
export class QrCode {
  readonly value = input.required<string>()

  protected readonly t = t
  protected readonly code = computed(() => draw(this.value()))
}

/** Null if no QR code can hold that much. */
function draw(value: string): { viewBox: string; path: string } | null {
  try {
    const { size, data } = encode(value, { border: 3 })
    const squares = data.flatMap((row, y) => row.map((on, x) => (on ? `M${x} ${y}h1v1h-1z` : '')))
    return { viewBox: `0 0 ${size} ${size}`, path: squares.join('') }
  } catch {
    return null
  }
}
