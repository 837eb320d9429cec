import { Component, input, output } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { t } from './row-messages.ts'

/** Edit and remove, for an entry of a list. Other buttons go inside. */
@Component({
  selector: 'croft-row-buttons',
  imports: [TuiButton],
  host: { class: 'row' },
  template: `
    @let edit = t('row.edit-named', { name: name() });
    @let remove = t('row.remove-named', { name: name() });
    <ng-content />
    <button
      tuiIconButton
      type="button"
      size="s"
      appearance="flat-grayscale"
      iconStart="@tui.pencil"
      [title]="edit"
      (click)="edited.emit()"
    >
      {{ edit }}
    </button>
    <button
      tuiIconButton
      type="button"
      size="s"
      appearance="flat-grayscale"
      iconStart="@tui.trash"
      [title]="remove"
      (click)="removed.emit()"
    >
      {{ remove }}
    </button>
  `,
  styles: `
    :host.row {
      gap: 0.25rem;
    }
  `,
})
export class RowButtons {
  readonly name = input.required<string>()
  readonly edited = output()
  readonly removed = output()

  protected readonly t = t
}
