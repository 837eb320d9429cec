import type { Logger } from 'pino'
import { t } from './messages.ts'

export interface Problem {
  kind: 'edge' | 'firewall' | 'subnet' | 'gateway' | 'port'
  text: string
  /** Null if it concerns the whole server. */
  packageId: string | null
  /** The port that does not answer because of it. */
  port?: number
  /** The id of the imported gateway that it concerns. */
  gateway?: string
}

export type ProblemListener = (text: string, packageId: string | null) => void

export function portTaken(packageId: string | null, port: number, holder: string): Problem {
  const text =
    packageId === null
      ? t('network.admin-port-taken', { port, holder })
      : t('network.port-taken', { id: packageId, port, holder })
  return { kind: 'port', packageId, port, text }
}

/** What is wrong now. Each problem is logged and announced once, when it appears. */
export class Problems {
  current: Problem[] = []
  /** Set after the start, whose problems the console shows. */
  listener: ProblemListener | undefined
  readonly #log: Logger

  constructor(log: Logger) {
    this.#log = log
  }

  get texts(): string[] {
    return [...new Set(this.current.map(({ text }) => text))]
  }

  replace(problems: Problem[]): void {
    const known = new Set(this.current.map(identityOf))
    this.current = problems
    for (const problem of problems) {
      if (known.has(identityOf(problem))) continue
      known.add(identityOf(problem))
      const { text, packageId } = problem
      this.#log.warn(packageId === null ? {} : { id: packageId }, text)
      this.listener?.(text, packageId)
    }
  }
}

/** Not the text, which may quote another process id at every attempt. */
function identityOf({ kind, packageId, port, gateway }: Problem): string {
  return JSON.stringify([kind, packageId, port, gateway])
}
