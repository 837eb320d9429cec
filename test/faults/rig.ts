import { copyFileSync, existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { mkdtempDisposable } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { migrations } from '../../src/server/state/migrations.ts'
import type { State } from '../../src/server/state/model.ts'
import { initialState } from '../../src/server/state/open.ts'
import { Store } from '../../src/sync/server/index.ts'
import { addFolderTarget } from '../backup/jobs.ts'
import { Owned } from '../services/owner.ts'
import { TestServer } from '../support/server.ts'
import { Disk, Drive } from './disks.ts'
import { ID } from './notes.ts'
import { Steps } from './steps.ts'

/** Stands before the real restic in the daemon's PATH, to give it the flags in a file. */
const RESTIC = `#!/bin/sh
read -r flags < "$0.flags"
PATH=\${PATH#*:} exec restic $flags "$@"
`

interface Parts {
  server: TestServer
  steps: Steps
  disk: Disk
  drive: Drive
  scratch: string
}

/** A server whose steps the test hears of, with a data disk and a backup drive that it can break. */
export class Rig implements AsyncDisposable {
  readonly server: TestServer
  readonly steps: Steps
  readonly disk: Disk
  readonly drive: Drive
  readonly notes: Owned
  readonly scratch: string
  /** Resolves when the daemon that replaces a killed one serves. */
  revived: Promise<void> = Promise.resolve()
  readonly #stack: AsyncDisposableStack

  private constructor({ server, steps, disk, drive, scratch }: Parts, stack: AsyncDisposableStack) {
    this.server = server
    this.steps = steps
    this.disk = disk
    this.drive = drive
    this.notes = new Owned(server, ID)
    this.scratch = scratch
    this.#stack = stack
  }

  static async start(): Promise<Rig> {
    await using stack = new AsyncDisposableStack()
    const scratch = stack.use(await mkdtempDisposable(join(tmpdir(), 'croft-faults-'))).path
    const steps = stack.use(await Steps.listen(join(scratch, 'steps.sock')))
    mkdirSync(join(scratch, 'bin'))
    writeFileSync(join(scratch, 'bin/restic'), RESTIC, { mode: 0o755 })
    writeFileSync(join(scratch, 'bin/restic.flags'), '')

    let disk!: Disk
    const server = await TestServer.start({
      env: { ...steps.env, PATH: `${join(scratch, 'bin')}:${process.env.PATH}` },
      // An update wants 256 MiB to spare.
      prepare: async (host, folder) => (disk = await Disk.ext4(host, join(folder, 'data'), '512M')),
    })
    stack.use(server)
    const drive = await Drive.create(server.namespace, join(server.directory, 'drive'))
    await addFolderTarget(server, drive.target)
    return new Rig({ server, steps, disk, drive, scratch }, stack.move())
  }

  /** A path on the server's host, for this process. */
  reach(...names: string[]): string {
    return this.server.namespace.reach(join(...names))
  }

  /** Kills the daemon and starts another. */
  crash(): Promise<void> {
    return (this.revived = this.server.kill().then(() => this.server.restart()))
  }

  /** Has restic take about a second over a service's data, so that it can be caught midway. */
  throttle(on: boolean): void {
    const flags = on ? '--limit-upload=500 --limit-download=500' : ''
    writeFileSync(join(this.scratch, 'bin/restic.flags'), flags)
  }

  /** What the next daemon would find, private part included. The file itself is locked. */
  async storedState(): Promise<State> {
    await using copy = await mkdtempDisposable(join(this.scratch, 'state-'))
    const file = join(copy.path, 'state.db')
    for (const suffix of ['', '-wal']) {
      const original = this.reach(this.server.paths.state + suffix)
      if (existsSync(original)) copyFileSync(original, file + suffix)
    }
    await using store = await Store.open({ file, initial: initialState, migrations })
    return store.state
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#stack.disposeAsync()
  }
}
