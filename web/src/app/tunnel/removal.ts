import type { Question } from '../ui/popups.ts'
import { t } from './messages.ts'

/** What is asked before a device, a port forward or a subnet is removed. */
export function removal(name: string, effect: string): Question {
  return {
    title: t('tunnel.remove-question', { name }),
    text: effect,
    yes: t('tunnel.remove'),
    destructive: true,
  }
}
