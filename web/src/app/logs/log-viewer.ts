import { Component, computed, effect, inject, input, untracked } from '@angular/core'
import { TuiButton, TuiInput, TuiLink, TuiLoader } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import { Api } from '../api/api.ts'
import { State } from '../api/state.ts'
import { whileConnected } from '../api/while-connected.ts'
import { formatNumber } from '../i18n/format.ts'
import { download } from '../ui/download.ts'
import { Empty } from '../ui/empty.ts'
import { Operation } from '../ui/operation.ts'
import { Pill } from '../ui/pill.ts'
import { Problem } from '../ui/problem.ts'
import { LogFeed } from './log-feed.ts'
import { LogSearch } from './log-search.ts'
import { LogSource } from './log-source.ts'
import { LogView } from './log-view.ts'
import { t } from './messages.ts'

/** A live log, with search and download. */
@Component({
  selector: 'croft-log-viewer',
  imports: [
    Empty,
    LogView,
    Pill,
    Problem,
    TuiButton,
    TuiButtonLoading,
    TuiInput,
    TuiLink,
    TuiLoader,
  ],
  host: { class: 'card stack' },
  templateUrl: './log-viewer.html',
  styleUrl: './log-viewer.less',
})
export class LogViewer {
  /** Null for the server's own log. It must not change. */
  readonly packageId = input.required<string | null>()

  readonly #api = inject(Api)
  readonly #state = inject(State)
  readonly #source = computed(() => new LogSource(this.#api, this.packageId()))

  protected readonly t = t
  protected readonly formatNumber = formatNumber
  protected readonly feed = computed(() => new LogFeed(this.#source()))
  protected readonly failure = whileConnected((stop, working) => this.feed().follow(stop, working))
  protected readonly search = new LogSearch(() => this.feed().lines())
  protected readonly saving = new Operation()

  protected readonly found = computed(() => {
    const count = this.search.matches().length
    if (count === 0)
      return this.feed().loadingOlder.busy() ? t('logs.searching') : t('logs.no-match')
    return t('logs.match', {
      number: formatNumber(this.search.index() + 1),
      count: formatNumber(count),
    })
  })

  constructor() {
    // A search is of the whole log, so it loads one older page after another.
    effect(() => {
      const feed = this.feed()
      const { busy, error } = feed.loadingOlder
      const wanted = this.search.query() !== '' && feed.older() === 'maybe'
      if (wanted && !busy() && !error()) untracked(() => void feed.loadOlder())
    })
  }

  protected find(query: string): void {
    this.search.query.set(query)
    this.feed().loadingOlder.error.set(null)
  }

  protected async save(): Promise<void> {
    const name = this.packageId() ?? `croft-${this.#state.server().hostname}`
    await this.saving.run(async () => download(`${name}.log`, await this.#source().whole()))
  }
}
