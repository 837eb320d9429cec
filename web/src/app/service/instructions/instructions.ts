import { Component, computed, inject, resource } from '@angular/core'
import { TuiLoader } from '@taiga-ui/core'
import { Api } from '../../api/api.ts'
import { State } from '../../api/state.ts'
import { Empty } from '../../ui/empty.ts'
import { lastAnswer } from '../../ui/last-answer.ts'
import { Markdown } from '../../ui/markdown.ts'
import { Problem } from '../../ui/problem.ts'
import { CurrentService } from '../current-service.ts'
import { t } from '../messages.ts'

@Component({
  selector: 'croft-instructions',
  imports: [Empty, Markdown, Problem, TuiLoader],
  host: { class: 'card stack' },
  template: `
    @if (text(); as text) {
      <croft-markdown [source]="text" [top]="2" />
    } @else if (answer.error(); as error) {
      <croft-problem [error]="error" />
    } @else if (text() === undefined) {
      <tui-loader />
    } @else {
      <croft-empty icon="@tui.book-open" [heading]="t('service.no-instructions')" />
    }
  `,
})
export default class Instructions {
  readonly #api = inject(Api)
  readonly #state = inject(State)
  readonly #service = inject(CurrentService)
  /** An update brings other instructions. Until it has ended, there are none to ask for. */
  readonly #file = computed(() => {
    const { stateInfo, s9pk } = this.#service.package()
    return stateInfo.state === 'installed' && this.#state.connected() ? s9pk : undefined
  })

  protected readonly t = t
  protected readonly answer = resource({
    params: this.#file,
    loader: () => this.#api.call('package.instructions', { id: this.#service.id() }),
  })
  protected readonly text = lastAnswer(this.answer)
}
