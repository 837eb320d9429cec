import { inject, Injectable } from '@angular/core'
import { CroftError } from '#src/core/error'
import { Packages } from '../packages/packages.ts'
import { Feedback } from '../ui/feedback.ts'
import type { Change } from './change.ts'
import { t } from './messages.ts'

/** The questions that come before an install replaces something. */
@Injectable({ providedIn: 'root' })
export class Consent {
  readonly #feedback = inject(Feedback)
  readonly #packages = inject(Packages)

  async toChange(change: Change, listing: { title: string; version: string }): Promise<boolean> {
    if (change === 'install' || change === 'update') return true
    return this.#feedback.confirm({
      title: t(`market.${change}-question`, listing),
      text: t(`market.${change}-text`),
      yes: t(`market.${change}`),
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
  const { info } = CroftError.from(error)
  return info instanceof Object && 'reason' in info && info.reason === 'new-key'
}
