import { Component, input } from '@angular/core'
import { TuiLoader } from '@taiga-ui/core'

/** Says so while the server or tunnel is away. It uses no icon, because none could be loaded then. */
@Component({
  selector: 'croft-connection-banner',
  imports: [TuiLoader],
  host: { role: 'status' },
  template: `
    @if (text(); as text) {
      <div><tui-loader size="s" [inheritColor]="true" />{{ text }}</div>
    }
  `,
  styles: `
    :host {
      position: sticky;
      inset-block-start: 0;
      z-index: 2;
      display: block;
    }
    div {
      display: flex;
      align-items: center;
      justify-content: center;
      gap: 0.75rem;
      padding: 0.625rem 1rem;
      font: var(--tui-typography-body-s);
      font-weight: 600;
      color: #2b1d00;
      background: #f6c95f;
    }
    tui-loader {
      flex: none;
    }
  `,
})
export class ConnectionBanner {
  readonly text = input.required<string | null>()
}
