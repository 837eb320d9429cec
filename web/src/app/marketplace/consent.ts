import { inject, Injectable } from '@angular/core'
import { CroftError } from '#src/core/error'
import type { Listing } from '#src/server/marketplace/listing'
import { Api } from '../api/api.ts'
import { impactWarning } from '../packages/impact.ts'
import { Packages } from '../packages/packages.ts'
import { Feedback } from '../ui/feedback.ts'
import type { Change } from './change.ts'
import { t } from './messages.ts'

/** The questions that come before an install replaces something. */
@Injectable({ providedIn: 'root' })
export class Consent {
  readonly #api = inject(Api)
  readonly #feedback = inject(Feedback)
  readonly #packages = inject(Packages)

  async toChange(change: Change, listing: Listing & { satisfies?: string[] }): Promise<boolean> {
    if (change === 'install') return true
    const { id, title, version, satisfies } = listing
    const warning = impactWarning(
      await this.#api.call('package.impact', { id, version, satisfies }),
    )
    const texts = [change !== 'update' && t(`market.${change}-text`), warning].filter(Boolean)
    if (texts.length === 0) return true
    return this.#feedback.confirm({
      title: t(`market.${change}-question`, { title, version }),
      text: texts.join(' '),
      yes: t(`market.${change}`),
      destructive: warning !== null,
    })
  }

  toNoSnapshot(): Promise<boolean> {
    return this.#feedback.confirm({
      title: t('market.no-snapshot-question'),
      text: t('market.no-snapshot-text'),
      yes: t('market.no-snapshot'),
      destructive: true,
    })
  }

  /** It names what would be replaced, since the new package may call itself anything. */
  newKeyWarning(id: string): string {
    return t('market.new-key-text', { name: this.#packages.find(id)?.manifest.title ?? id })
  }

  toNewKey({ id }: { id: string }): Promise<boolean> {
    return this.#feedback.confirm({
      title: t('market.new-key-question'),
      text: this.newKeyWarning(id),
      yes: t('market.new-key-yes'),
      destructive: true,
    })
  }
}

/** Whether the server refused a package because someone else signed the one that it replaces. */
export function isNewKey(error: unknown): boolean {
  return reasonOf(error) === 'new-key'
}

/** Names a refusal that the owner can overrule. */
export function reasonOf(error: unknown): unknown {
  const { info } = CroftError.from(error)
  return info instanceof Object && 'reason' in info ? info.reason : null
}
