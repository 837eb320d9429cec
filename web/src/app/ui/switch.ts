import { booleanAttribute, Component, input, output } from '@angular/core'
import { FormsModule } from '@angular/forms'
import { TuiSwitch } from '@taiga-ui/kit'

/** A switch that only asks: it moves when `on` does, so it never shows what was declined or failed. */
@Component({
  selector: 'croft-switch',
  imports: [FormsModule, TuiSwitch],
  template: `
    <input
      tuiSwitch
      type="checkbox"
      [showIcons]="false"
      [attr.aria-label]="label()"
      [disabled]="disabled()"
      [ngModel]="on()"
      (click)="$event.preventDefault(); asked.emit(!on())"
    />
  `,
  styles: `
    :host {
      display: inline-flex;
    }
    /* Taiga's is so faint that it looks disabled. */
    :host input[tuiSwitch]:not(:checked) {
      background: color-mix(in srgb, var(--tui-text-tertiary) 75%, transparent);
    }
  `,
})
export class Switch {
  readonly label = input.required<string>()
  readonly on = input.required<boolean>()
  readonly disabled = input(false, { transform: booleanAttribute })
  readonly asked = output<boolean>()
}
