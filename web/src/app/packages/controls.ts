import { inject, Injectable } from '@angular/core'
import { own } from '#src/core/own'
import { Api } from '../api/api.ts'
import { formatList } from '../i18n/format.ts'
import { Feedback } from '../ui/feedback.ts'
import { t } from './messages.ts'
import type { Package } from './package.ts'
import { Packages } from './packages.ts'

/** Starts and stops services. Each request shows its own failure. */
@Injectable({ providedIn: 'root' })
export class Controls {
  readonly #api = inject(Api)
  readonly #feedback = inject(Feedback)
  readonly #packages = inject(Packages)

  request(verb: 'start' | 'restart' | 'rebuild' | 'cancel-install', id: string): Promise<boolean> {
    return this.#feedback.attempt(() => this.#api.call(`package.${verb}`, { id }))
  }

  /** Asks first if a running service needs this one. */
  async stop({ id, manifest: { title } }: Package): Promise<void> {
    const dependents = this.#packages
      .dependentsOf(id)
      .filter((it) => own(it.currentDependencies, id)?.kind === 'running')
      .filter((it) => it.statusInfo.desired.main !== 'stopped')
      .map((it) => it.manifest.title)
    const question = {
      title: t('package.stop-named', { title }),
      text: t('package.stop-breaks', { dependents: formatList(dependents) }),
      yes: t('package.stop'),
    }
    if (dependents.length > 0 && !(await this.#feedback.confirm(question))) return
    await this.#feedback.attempt(() => this.#api.call('package.stop', { id }))
  }
}
