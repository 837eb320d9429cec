import { z } from 'zod'
import { hasErrno, type CroftError } from '../../core/error.ts'
import { t } from './messages.ts'

export const Diagnosis = z.object({
  code: z.int(),
  cause: z.string(),
  remedy: z.string(),
  time: z.iso.datetime(),
  canRetry: z.boolean(),
})
export type Diagnosis = z.output<typeof Diagnosis>

/** The cause is what the console says. The remedy adds what someone at a browser needs to know. */
export function diagnosisOf(error: CroftError): Pick<Diagnosis, 'code' | 'cause' | 'remedy'> {
  return { code: error.code, cause: error.message, remedy: t(`startup.remedy.${topicOf(error)}`) }
}

function topicOf({ kind, cause }: CroftError): 'disk' | 'state' | 'authority' | 'other' {
  if (hasErrno(cause, 'ENOSPC', 'EDQUOT')) return 'disk'
  if (kind === 'Database') return 'state'
  return kind === 'OpenSsl' ? 'authority' : 'other'
}
