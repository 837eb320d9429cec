import { CroftError } from '../core/error.ts'
import { own } from '../core/own.ts'
import type { Extent } from '../package/contents.ts'
import { failedWith, type HelperOptions } from './helper.ts'
import { idmapText } from './idmap.ts'
import { INSIDE } from './layout.ts'
import { t } from './messages.ts'
import { below, insidePath, relativePath } from './mount-paths.ts'
import { noIdmap } from './probe.ts'
import { processArgument } from './processes.ts'
import type { RunningSite } from './site.ts'
import type { IdMapping, OwnMount, VolumeMount } from './spec.ts'

interface Graft {
  target: string
  subpath?: string
  file?: boolean
  idmap?: readonly IdMapping[]
}

/** Gives a new sandbox its package's code, assets and volumes. */
export async function graftPackage(site: RunningSite): Promise<void> {
  const { contents, volumes } = site.spec
  await graftImage(site, contents.javascript, { target: INSIDE.javascript })
  for (const [target, extent] of assetFolders(site)) await graftImage(site, extent, { target })
  for (const [id, source] of Object.entries(volumes)) {
    await graftFolder(site, source, { target: `${INSIDE.volumes}/${id}` })
  }
}

export async function graftVolume(site: RunningSite, mount: VolumeMount): Promise<void> {
  const { volumeDir, readonly, idmap } = mount
  const part = { target: insidePath(mount.location), subpath: relativePath(mount.subpath), idmap }
  // A set-id program that one package wrote must give no rights in another.
  const options = { replace: true, nosuid: true, 'read-only': readonly, create: !readonly }
  await graftFolder(site, volumeDir, part, options)
}

export async function graftOwn(site: RunningSite, mount: OwnMount): Promise<void> {
  const source = insidePath(mount.source)
  const part = { target: insidePath(mount.target), file: mount.file, idmap: mount.idmap }

  const [volumeId = '', ...steps] = below(INSIDE.volumes, source)?.split('/') ?? []
  const volume = own(site.spec.volumes, volumeId)
  if (volume) return graftFolder(site, volume, { ...part, subpath: steps.join('/') })

  for (const [folder, extent] of assetFolders(site).reverse()) {
    const subpath = below(folder, source)
    if (subpath !== null) return graftImage(site, extent, { ...part, subpath })
  }
  throw new CroftError('InvalidRequest', t('sandbox.not-own', { path: source }))
}

export function ungraft(site: RunningSite, location: string): Promise<void> {
  const sandbox = processArgument(site.init)
  return site.host.helper.run('ungraft', { sandbox, target: insidePath(location) })
}

/** Outer folders first. */
function assetFolders({ spec }: RunningSite): [string, Extent][] {
  return Object.entries(spec.contents.assets)
    .map(([name, extent]): [string, Extent] => [insidePath(`${INSIDE.assets}/${name}`), extent])
    .sort(([a], [b]) => a.length - b.length)
}

function graftImage(site: RunningSite, extent: Extent, part: Graft): Promise<void> {
  return site.images.use(extent, (image) => graft(site, part, { ...image, 'read-only': true }))
}

async function graftFolder(
  site: RunningSite,
  source: string,
  part: Graft,
  options: HelperOptions = {},
): Promise<void> {
  try {
    await graft(site, part, { source, ...options })
  } catch (error) {
    throw failedWith(error, 'noIdmap') ? noIdmap(source, error) : error
  }
}

async function graft(site: RunningSite, part: Graft, options: HelperOptions): Promise<void> {
  const sandbox = processArgument(site.init)
  const idmap = idmapText(site.firstId, part.idmap)
  try {
    await site.host.helper.run('graft', { ...part, ...options, sandbox, idmap })
  } catch (cause) {
    const path = part.subpath ?? ''
    if (failedWith(cause, 'leadsOutside')) {
      throw new CroftError('InvalidRequest', t('sandbox.leads-outside', { path }), { cause })
    }
    if (failedWith(cause, 'noSource')) {
      throw new CroftError('NotFound', t('sandbox.no-source', { path }), { cause })
    }
    throw cause
  }
}
