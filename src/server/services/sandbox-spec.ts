import { currentLocale } from '../../core/i18n/locale.ts'
import type { PackageFile } from '../../package/package-file.ts'
import type { SandboxSpec } from '../../sandbox/spec.ts'
import { quotaFor } from './limits/bounds.ts'
import type { Parts } from './parts.ts'
import { entryOf, recordOf } from './state.ts'
import { Volumes } from './volumes.ts'

/** Describes the sandbox of a package, and makes those of its volumes that are missing. */
export async function prepareSandbox(parts: Parts, file: PackageFile): Promise<SandboxSpec> {
  const { paths, store, network, logs } = parts
  const { manifest } = file
  const { id } = manifest
  const { slot } = recordOf(store.state, id)
  return {
    id,
    slot,
    contents: await file.contents(),
    volumes: await new Volumes(paths, id).create(manifest.volumes),
    logDir: logs.directoryFor(id),
    nameserver: network.osIp,
    lang: `${currentLocale()}.UTF-8`,
    devices: {
      gpu: manifest.hardwareAcceleration,
      fuse: manifest.userspaceFilesystems,
      tun: manifest.virtualNetworking,
    },
    limits: quotaFor(entryOf(store.state, id).limits),
    connect: (pid) => network.connect(id, slot, pid),
  }
}
