import { shellWord } from '../invocation.ts'
import { t } from './messages.ts'

export interface BannerFacts {
  version: string
  /** HTTPS first. */
  urls: readonly string[]
  localUrl: string | null
  /** The public address that is off, if the owner may have no other way in. */
  closedUrl: string | null
  caFingerprint: string
  setupCode: string | null
  problems: readonly string[]
  /** What to type in another terminal to reach this server, such as `sudo croft`. */
  croft: string
  /** The command that puts `croft` on the PATH; null if it is there. */
  link: string | null
}

/** On the owner's own machine, for the way in by SSH. */
const SSH_PORT = 8080

const indent = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`)

/** What `croft serve` prints once it serves. */
export function banner(facts: BannerFacts): string {
  const { version, urls, caFingerprint, setupCode, problems, croft, link } = facts
  const [first] = urls
  const sections = [
    first === undefined
      ? [t('serve.running-local', { version })]
      : [t('serve.running', { version }), ...indent(urls)],
    first !== undefined && [
      t('serve.trust'),
      ...indent([new URL('/ca.crt', first).href, `SHA-256 ${caFingerprint}`]),
    ],
    problems.length > 0 && [t('serve.problems'), ...indent(problems)],
    setupCode !== null && [t('serve.setup-code', { code: setupCode })],
    [
      t('serve.next'),
      ...indent([
        ...(setupCode === null ? [] : [`${croft} setup`]),
        `${croft} ${problems.length > 0 ? 'doctor' : 'install hello'}`,
        `${croft} --help`,
      ]),
    ],
    link !== null && [t('serve.link'), ...indent([link])],
    // Last, where it stays in sight.
    ...setupLinks(facts),
    ...waysIn(facts),
    [t('serve.stop')],
  ]
  return sections
    .filter((lines) => lines !== false)
    .map((lines) => lines.join('\n'))
    .join('\n\n')
}

/** The code is in the fragment, which a browser sends to nobody. */
function setupLinks({ urls, localUrl, setupCode }: BannerFacts): string[][] {
  if (setupCode === null) return []
  const withCode = (url: string): string[] => indent([new URL(`/#code=${setupCode}`, url).href])
  const remote = urls.find((url) => !/^(127\.|\[::1\])/.test(new URL(url).hostname))
  return [
    ...(localUrl === null ? [] : [[t('serve.set-up-here'), ...withCode(localUrl)]]),
    ...(remote === undefined ? [] : [[t('serve.set-up-elsewhere'), ...withCode(remote)]]),
  ]
}

function waysIn({ closedUrl, localUrl, setupCode, croft }: BannerFacts): string[][] {
  if (closedUrl === null || localUrl === null) return []
  const machine = new URL(closedUrl).hostname.replace(/^\[|\]$/g, '')
  const local = new URL(localUrl)
  const code = setupCode === null ? '' : `#code=${setupCode}`
  return [
    [
      t('serve.closed'),
      ...indent([
        `ssh -N -L ${SSH_PORT}:${local.hostname}:${local.port || 80} ${machine}`,
        `http://localhost:${SSH_PORT}/${code}`,
      ]),
    ],
    [
      t('serve.open-up', { url: new URL(`/${code}`, closedUrl).href }),
      ...indent([`${croft} address enable --server ${shellWord(closedUrl)}`]),
    ],
  ]
}
