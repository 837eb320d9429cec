import type { Job, ServiceResult } from '../job.ts'
import { t } from './messages.ts'

/** All of it is plain text. Only `message` and `details` can hold what a package has said. */
export interface Summary {
  title: string
  message: string
  /** Each service's result, failures first. */
  details: string
}

/** Of a job that has ended. */
export function summaryOf(job: Job): Summary {
  const outcome = job.status === 'succeeded' ? 'succeeded' : 'failed'
  const results = Object.entries(job.services)
  const good = results.filter(([, { status }]) => status === 'succeeded')
  const bad = results.filter(([, { status }]) => status !== 'succeeded')
  const namesOf = (some: typeof results) => ({ ids: some.map(([id]) => id).join(', ') })

  const lines = [
    job.error,
    bad.length > 0 && t('report.failed-for', namesOf(bad)),
    good.length > 0 && t('report.succeeded-for', namesOf(good)),
    results.length === 0 && outcome === 'succeeded' && t(`report.${job.kind}.no-services`),
    job.schedule !== null && t('report.schedule', { name: job.schedule }),
  ]
  return {
    title: t(`report.${job.kind}.${outcome}`, { target: job.targetId }),
    message: lines.filter((line) => typeof line === 'string').join('\n'),
    details: [...bad, ...good]
      .map(([id, result]) => `${id}: ${indent(describe(job, result), '  ').trimStart()}`)
      .join('\n'),
  }
}

/** Indented, Markdown keeps it as text. */
export function asMarkdown(text: string): string {
  return indent(text, '    ')
}

function describe({ kind }: Job, { status, error, reached }: ServiceResult): string {
  if (status !== 'succeeded') return t('report.result.failed', { cause: error ?? '' })
  return kind === 'verify'
    ? t(`report.result.verify-${reached ?? 'restored'}`)
    : t(`report.result.${kind}`)
}

function indent(text: string, margin: string): string {
  return text
    .split(/\r\n|[\r\n\u2028\u2029]/)
    .map((line) => margin + line)
    .join('\n')
}
