import { Component, inject } from '@angular/core'
import { TuiButton, TuiLoader } from '@taiga-ui/core'
import { Empty } from '../ui/empty.ts'
import { t } from './sideload-messages.ts'
import { Sideload } from './sideload.ts'

/** Asks for a package file. Dropping one is the marketplace's to handle, anywhere on the page. */
@Component({
  selector: 'croft-file-zone',
  imports: [Empty, TuiButton, TuiLoader],
  template: `
    @if (sideload.file(); as file) {
      <tui-loader
        size="l"
        role="status"
        [textContent]="t('sideload.reading', { name: file.name })"
      />
    } @else {
      <croft-empty
        icon="@tui.package-open"
        [heading]="t('sideload.drop')"
        [description]="t('sideload.drop-hint')"
      >
        <button tuiButton type="button" size="m" (click)="picker.click()">
          {{ t('sideload.choose') }}
        </button>
      </croft-empty>
      <!-- Without "accept": some phones offer no file at all for a type that they do not know. -->
      <input #picker type="file" hidden (change)="take(picker)" />
    }
  `,
  styles: `
    :host {
      display: grid;
      align-content: center;
      min-block-size: 20rem;
      padding-inline: 1rem;
      border: 2px dashed color-mix(in srgb, var(--tui-text-secondary) 40%, transparent);
      border-radius: var(--croft-radius);
      background: var(--tui-background-base);
    }
  `,
})
export class FileZone {
  protected readonly t = t
  protected readonly sideload = inject(Sideload)

  protected take(picker: HTMLInputElement): void {
    void this.sideload.choose(Array.from(picker.files ?? []))
  }
}
