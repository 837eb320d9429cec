import { existsSync, realpathSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { installationRoot } from '../core/installation.ts'
import { defaultDataDir, type Target } from './target.ts'

/** The shell script, which also works where sudo's PATH has no Node. */
function launcher(): string {
  return join(installationRoot(), 'bin', 'croft')
}

function isOnPath(): boolean {
  const candidates = (process.env['PATH'] ?? '').split(delimiter).map((dir) => join(dir, 'croft'))
  const found = candidates.find((path) => existsSync(path))
  return found !== undefined && dirname(realpathSync(found)) === dirname(launcher())
}

export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`
}

/** How the user can call this Croft and reach this server, for advice that can be pasted. */
export function invocation(target: Target): string {
  const program = [isOnPath() ? 'croft' : launcher(), ...(target.tunnel ? ['tunnel'] : [])]
  if ('host' in target) {
    const ca = target.caFile === undefined ? [] : ['--ca', target.caFile]
    return [...program, '--host', target.host, ...ca].map(shellWord).join(' ')
  }
  const sudo = process.env['SUDO_USER'] ? ['sudo'] : []
  const dataDir = target.dataDir === defaultDataDir(target) ? [] : ['--data-dir', target.dataDir]
  return [...sudo, ...program, ...dataDir].map(shellWord).join(' ')
}

/** Null when `croft` is on the PATH already. */
export function linkCommand(): string | null {
  if (isOnPath()) return null
  const sudo = process.env['SUDO_USER'] || process.getuid?.() !== 0 ? 'sudo ' : ''
  return `${sudo}ln -s ${shellWord(launcher())} /usr/local/bin/croft`
}
