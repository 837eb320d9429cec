import { Component, computed } from '@angular/core'
import { FormsModule } from '@angular/forms'
import { TuiButton, TuiIcon } from '@taiga-ui/core'
import { TuiFiles } from '@taiga-ui/kit'
import type { FieldOf } from '#src/core/forms/spec'
import { formatBytes } from '../../i18n/format.ts'
import type { LeafNode } from '../model/nodes.ts'
import { Control } from './control.ts'
import { FieldFrame } from './field-frame.ts'
import { FieldPart } from './field-part.ts'

@Component({
  selector: 'croft-file-field',
  imports: [Control, FieldFrame, FormsModule, TuiButton, TuiFiles, TuiIcon],
  template: `
    <croft-field-frame [node]="node()">
      <label tuiInputFiles size="m">
        <input
          tuiInputFiles
          [id]="node().id"
          [croftControl]="node()"
          [accept]="accept()"
          [ngModel]="file()"
          (ngModelChange)="choose($event)"
        />
      </label>
      @if (file(); as file) {
        @let remove = t('form.remove', { name: file.name });
        <div class="row chosen">
          <tui-icon icon="@tui.file" />
          <span class="grow truncate">{{ file.name }}</span>
          <span class="muted">{{ formatBytes(file.size) }}</span>
          <button
            tuiIconButton
            type="button"
            size="s"
            appearance="flat-grayscale"
            iconStart="@tui.trash"
            [title]="remove"
            (click)="choose(null); focusChooser()"
          >
            {{ remove }}
          </button>
        </div>
      }
    </croft-field-frame>
  `,
  styles: `
    .chosen {
      margin-block-start: 0.375rem;
      padding: 0.25rem 0.25rem 0.25rem 0.75rem;
      border-radius: var(--tui-radius-m);
      background: var(--tui-background-neutral-1);
    }
    tui-icon {
      font-size: 1rem;
    }
  `,
})
export class FileField extends FieldPart<LeafNode<FieldOf<'file'>>> {
  protected readonly formatBytes = formatBytes

  protected readonly file = computed(() => {
    const value = this.node().value()
    return value instanceof File ? value : null
  })

  protected readonly accept = computed(() =>
    this.node()
      .field.extensions.map((extension) => extension.replace(/^\.?/, '.'))
      .join(),
  )

  protected choose(file: unknown): void {
    this.node().value.set(file instanceof File ? file : null)
    this.node().touched.set(true)
  }

  protected focusChooser(): void {
    document.getElementById(this.node().id)?.focus()
  }
}
