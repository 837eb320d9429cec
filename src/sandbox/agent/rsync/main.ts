// A sandbox's `rsync` during a backup or a restore. A volume and the backup are separate mounts in
// here, so only the host can put a file into both without copying it.
import { realpathSync } from 'node:fs'
import { connect } from 'node:net'
import { json } from 'node:stream/consumers'
import { INSIDE } from '../../layout.ts'
import { mountTable } from '../../mounts/table.ts'
import { parseCopy } from './arguments.ts'
import { COPY_SOCKET, type CopyAnswer, type CopyRequest } from './protocol.ts'

/** What rsync itself exits with when it cannot read or write a file. */
const FILE_ERROR = 11

async function main(args: string[]): Promise<void> {
  const copy = resolved(parseCopy(args))
  if (copy && !(await crossesMounts(copy))) {
    const answer = await ask(copy)
    if (answer.outcome === 'failed') throw new Error(answer.message)
    if (answer.outcome === 'done') return
  }
  process.execve?.(INSIDE.realRsync, ['rsync', ...args])
}

function resolved(copy: CopyRequest | null): CopyRequest | null {
  try {
    return copy && { ...copy, from: realpathSync(copy.from), to: realpathSync(copy.to) }
  } catch {
    // The real rsync makes a missing folder, or says what is wrong with it.
    return null
  }
}

/** The host does not see what the package has mounted inside its volumes. */
async function crossesMounts({ from, to }: CopyRequest): Promise<boolean> {
  const within = (folder: string, path: string): boolean => `${path}/`.startsWith(`${folder}/`)
  return (await mountTable())
    .map(({ point }) => point)
    .filter((point) => new RegExp(`^${INSIDE.volumes}/[^/]+/`).test(point))
    .some((point) => [from, to].some((path) => within(path, point) || within(point, path)))
}

function ask(copy: CopyRequest): Promise<CopyAnswer> {
  const socket = connect({ path: `${INSIDE.sockets}/${COPY_SOCKET}`, allowHalfOpen: true })
  socket.end(JSON.stringify(copy))
  return json(socket) as Promise<CopyAnswer>
}

main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error)
  process.exitCode = FILE_ERROR
})
