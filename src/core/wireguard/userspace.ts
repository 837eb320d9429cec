import { readdir, readFile, readlink, rm } from 'node:fs/promises'
import { setTimeout as delay } from 'node:timers/promises'
import { hasErrno } from '../error.ts'
import { ensurePrograms } from '../programs/programs.ts'
import { run } from '../run.ts'

/** Fixed in `wg` and in wireguard-go, and the same for every network namespace. */
const SOCKETS = '/var/run/wireguard'
const POLL_INTERVAL = 10
const POLLS = 500

/** Starts wireguard-go, which makes the link and then goes into the background for good. */
export async function startUserspace(name: string): Promise<void> {
  await ensurePrograms(['wireguard-go'])
  // With either of these it would keep our pipes.
  const env = { LOG_LEVEL: undefined, WG_PROCESS_FOREGROUND: undefined }
  // In a session of its own, Ctrl-C does not reach it.
  await run(['setsid', '--wait', 'wireguard-go', name], { kind: 'Network', env, cwd: '/' })
}

/**
 * Ends the wireguard-go of a link, whoever started it. Left to end by itself, it could remove the
 * control socket after the next one has made it anew.
 */
export async function stopUserspace(name: string): Promise<void> {
  const pids = (await readdir('/proc')).map(Number).filter(Number.isInteger)
  for (const pid of pids) {
    if (!(await serves(pid, name))) continue
    try {
      process.kill(pid, 'SIGKILL')
    } catch (error) {
      if (!hasErrno(error, 'ESRCH')) throw error
    }
    for (let poll = 0; poll < POLLS && (await holdsResources(pid)); poll++) {
      await delay(POLL_INTERVAL)
    }
  }
  await rm(`${SOCKETS}/${name}.sock`, { force: true })
}

async function serves(pid: number, name: string): Promise<boolean> {
  try {
    const [program, link] = (await readFile(`/proc/${pid}/cmdline`, 'utf8')).split('\0')
    if (!program?.endsWith('wireguard-go') || link !== name) return false
    return (await readlink(`/proc/${pid}/ns/net`)) === (await readlink('/proc/self/ns/net'))
  } catch {
    return false // It ended while we looked.
  }
}

/** The first thread is a zombie before the last has closed the link and the port. */
async function holdsResources(pid: number): Promise<boolean> {
  const status = await readFile(`/proc/${pid}/status`, 'utf8').catch(() => null)
  return status !== null && !(/^State:\s+[ZX]/m.test(status) && /^Threads:\s+[01]$/m.test(status))
}
