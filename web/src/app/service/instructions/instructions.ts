import { Component, computed, inject } from '@angular/core'
import { Api } from '../../api/api.ts'
import { Fetched } from '../../api/fetched.ts'
import { Empty } from '../../ui/empty.ts'
import { FetchStatus } from '../../ui/fetch-status.ts'
import { Markdown } from '../../ui/markdown.ts'
import { CurrentService } from '../current-service.ts'
import { t } from '../messages.ts'

@Component({
  selector: 'croft-instructions',
  imports: [Empty, FetchStatus, Markdown],
  host: { class: 'card stack' },
  template: `
    @let answer = instructions.value();
    @if (!answer) {
      <croft-fetch-status [of]="instructions" />
    } @else if (answer.text) {
      <croft-markdown [source]="answer.text" [top]="2" />
    } @else {
      <croft-empty icon="@tui.book-open" [heading]="t('service.no-instructions')" />
    }
  `,
})
export default class Instructions {
  readonly #api = inject(Api)
  readonly #service = inject(CurrentService)

  protected readonly t = t
  protected readonly instructions = new Fetched(
    async () => ({
      text: await this.#api.call('package.instructions', { id: this.#service.id() }),
    }),
    // An update brings other instructions.
    computed(() => this.#service.package().stateInfo.state),
  )
}
