import { Component, input } from '@angular/core'
import type { FullProgress } from '#src/client/index'
import { Phases } from '../ui/phases.ts'
import { currentPhase } from '../ui/progress.ts'

@Component({
  selector: 'croft-install-progress',
  imports: [Phases],
  host: { class: 'stack' },
  template: `
    <croft-phases [progress]="progress()" />
    <p class="muted">{{ hint() }}</p>
    <p class="visually-hidden" role="status">{{ currentPhase(progress()) }}</p>
  `,
  styles: `
    :host {
      padding-block-start: 1.25rem;
      border-block-start: 1px solid var(--tui-border-normal);
    }
  `,
})
export class InstallProgress {
  readonly progress = input.required<FullProgress>()
  readonly hint = input.required<string>()

  protected readonly currentPhase = currentPhase
}
