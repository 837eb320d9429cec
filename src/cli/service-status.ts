import { pendingChecks, summarize, type Standing } from '../package/abi/condition.ts'
import type { StatusInfo } from '../package/abi/status.ts'
import { t } from './service-messages.ts'

/** A service's condition in the user's language, with the cause if it is not as it should be. */
export function describeService(service: Standing): string {
  const word = t(`status.${summarize(service)}`)
  const cause = service.status.error?.details.split('\n')[0] ?? describeChecks(service.status)
  return cause ? `${word} (${cause})` : word
}

/** The checks that a service has yet to pass. */
export function describeChecks(status: StatusInfo): string {
  return pendingChecks(status)
    .map(({ name, message }) => (message ? `${name}: ${message}` : name))
    .join(', ')
}
