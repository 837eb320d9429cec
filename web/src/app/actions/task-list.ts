import { Component, input } from '@angular/core'

/** The active tasks as a card, the most pressing first. Without any it takes no room. */
@Component({ selector: 'croft-task-list', template: '' })
export class TaskList {
  /** Those that this package has created. Without it, those of all packages. */
  readonly packageId = input<string>()
}
