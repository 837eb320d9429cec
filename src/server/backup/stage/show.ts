import { removeTrees } from '../../../sandbox/files.ts'
import { INSIDE } from '../../../sandbox/layout.ts'
import type { Runtime } from '../../services/runtime.ts'
import type { Copier } from './copier.ts'
import { openCopyDesk } from './copy-desk.ts'

/** Shows a package its backup where it expects it, and has `copier` serve its rsync. */
export async function showBackup(runtime: Runtime, copier: Copier): Promise<AsyncDisposable> {
  const { sandbox } = runtime
  await using stack = new AsyncDisposableStack()
  // Before the service starts: it may refuse a file that still has a second name in here.
  if (copier.direction === 'restore') stack.defer(() => removeTrees(copier.backup))
  await sandbox.mountVolume({
    location: INSIDE.backup,
    volumeDir: copier.backup,
    subpath: null,
    readonly: copier.direction === 'restore',
    idmap: [],
  })
  stack.defer(async () => {
    // A sandbox that is lost takes its mounts with it.
    if (!runtime.lost.aborted) await sandbox.unmount(INSIDE.backup)
  })
  stack.use(await openCopyDesk(sandbox.socketDir, copier))
  return stack.move()
}
