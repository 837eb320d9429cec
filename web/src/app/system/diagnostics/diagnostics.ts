import { Component, computed, inject } from '@angular/core'
import { TuiButton, TuiIcon } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import type { Result } from '#src/client/index'
import { Api } from '../../api/api.ts'
import { Fetched } from '../../api/fetched.ts'
import { formatDateTime } from '../../i18n/format.ts'
import { Card } from '../../ui/card.ts'
import { Emblem } from '../../ui/emblem.ts'
import { FetchStatus } from '../../ui/fetch-status.ts'
import { t } from './messages.ts'

type Finding = Omit<Result<'server.doctor'>[number], 'id'>

@Component({
  selector: 'croft-diagnostics',
  imports: [Card, Emblem, FetchStatus, TuiButton, TuiButtonLoading, TuiIcon],
  host: { class: 'stack' },
  templateUrl: 'diagnostics.html',
  styleUrl: 'diagnostics.less',
})
export default class Diagnostics {
  readonly #api = inject(Api)

  protected readonly t = t
  protected readonly formatDateTime = formatDateTime
  protected readonly report = new Fetched(() => this.#examine())
  protected readonly passed = computed(() => this.#findings('ok'))
  protected readonly problems = computed(() => [
    ...this.#findings('error'),
    ...this.#findings('warning'),
  ])

  #findings(status: Finding['status']): Finding[] {
    return this.report.value()?.findings.filter((it) => it.status === status) ?? []
  }

  async #examine(): Promise<{ findings: Finding[]; time: number }> {
    const [host, network] = await Promise.all([
      this.#api.call('server.doctor'),
      this.#api.call('net.problems'),
    ])
    return { findings: [...host, ...networkFindings(network)], time: Date.now() }
  }
}

/** Each of these texts includes its remedy. */
function networkFindings(problems: string[]): Finding[] {
  const rest = { remedy: null, blocks: null }
  if (problems.length === 0)
    return [{ status: 'ok', message: t('diagnostics.network-ok'), ...rest }]
  return problems.map((message) => ({ status: 'warning', message, ...rest }))
}
