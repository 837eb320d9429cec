import { Component, input } from '@angular/core'
import { TuiLoader } from '@taiga-ui/core'
import type { FullProgress } from '#src/client/index'
import { Phases } from '../ui/phases.ts'
import { currentPhase } from '../ui/progress.ts'
import { SoloPage } from '../ui/solo-page.ts'
import { t } from './messages.ts'

@Component({
  selector: 'croft-starting',
  imports: [Phases, SoloPage, TuiLoader],
  template: `
    <croft-solo-page
      [heading]="t(silent() ? 'startup.silent' : 'startup.starting')"
      [description]="t(silent() ? 'startup.silent-why' : 'startup.leaves')"
    >
      @if (progress(); as progress) {
        <croft-phases [progress]="progress" />
      } @else {
        <tui-loader size="l" />
      }
      <p class="visually-hidden" role="status">{{ currentPhase(progress()) }}</p>
    </croft-solo-page>
  `,
})
export class Starting {
  readonly progress = input.required<FullProgress | null>()
  /** Whether nothing answers at all. */
  readonly silent = input.required<boolean>()

  protected readonly t = t
  protected readonly currentPhase = currentPhase
}
