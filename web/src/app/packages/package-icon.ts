import { Component, input, linkedSignal } from '@angular/core'
import { TuiIcon } from '@taiga-ui/core'
import { isImage } from '../ui/safe-link.ts'

/** A package's icon, always as an image: there an SVG can run and load nothing. Set `--size`. */
@Component({
  selector: 'croft-package-icon',
  imports: [TuiIcon],
  template: `
    @if (usable()) {
      <img alt="" [src]="icon()" (error)="usable.set(false)" />
    } @else {
      <tui-icon icon="@tui.package" />
    }
  `,
  styles: `
    :host {
      display: grid;
      flex: none;
      place-items: center;
      inline-size: var(--size, 3rem);
      block-size: var(--size, 3rem);
      overflow: hidden;
      border-radius: 23%;
      background: var(--tui-background-neutral-1);
      box-shadow: 0 2px 6px -1px #0003;
    }
    img {
      inline-size: var(--size, 3rem);
      block-size: var(--size, 3rem);
      object-fit: cover;
    }
    tui-icon {
      font-size: calc(var(--size, 3rem) / 2);
      color: var(--tui-text-secondary);
    }
  `,
})
export class PackageIcon {
  readonly icon = input.required<string | null>()

  protected readonly usable = linkedSignal(() => isImage(this.icon() ?? ''))
}
