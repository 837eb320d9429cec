import type { FullProgress } from '#src/client/index'
import { CroftError } from '#src/core/error'
import { own } from '#src/core/own'
import type { InspectFrame } from '#src/server/marketplace/inspect'
import { SAMPLE_CATEGORIES, SAMPLE_INSTRUCTIONS, SAMPLE_LISTINGS } from './sample-listings.ts'
import type { SampleListing } from './sample-listings.ts'
import { sampleEntry, sampleManifest } from './sample-packages.ts'
import { pause, type Handlers, type World } from './world.ts'

const PHASES = ['Building', 'Receiving and verifying', 'Preparing the data', 'Setting up']
const STEPS_A_PHASE = 5
const STEP = 300
/** Any file passes for this package. */
const SIDELOADED = 'hello'
/** An install of this one fails. */
const FAULTY = 'mosquitto'

const installs = new Map<string, { cancel: AbortController; ended: Promise<CroftError | null> }>()

function listingOf(id: string): SampleListing {
  const listing = SAMPLE_LISTINGS.find((it) => it.id === id)
  if (!listing) throw new CroftError('NotFound', `The catalog has no package "${id}".`)
  return listing
}

function progressAt(step: number, names: string[]): FullProgress {
  const phases = names.map((name, index) => {
    const done = step - index * STEPS_A_PHASE
    const measure = { done, total: STEPS_A_PHASE, units: null }
    return { name, progress: done < 0 ? null : done >= STEPS_A_PHASE || measure }
  })
  return { overall: { done: step, total: names.length * STEPS_A_PHASE, units: 'steps' }, phases }
}

async function install(
  world: World,
  { id, version }: SampleListing,
  work: { phases: string[]; signal?: AbortSignal; report?: (progress: FullProgress) => void },
): Promise<void> {
  const previous = own(world.state.packageData, id)
  const entry = previous ?? sampleEntry(id)
  const manifest = { ...sampleManifest(id), version }
  const show = (stateInfo: (typeof entry)['stateInfo']): void =>
    world.update(({ packageData }) => (packageData[id] = { ...entry, stateInfo }))
  try {
    for (let step = 0; step < work.phases.length * STEPS_A_PHASE; step++) {
      const installingInfo = { newManifest: manifest, progress: progressAt(step, work.phases) }
      const old = { manifest: sampleManifest(id), s9pk: entry.s9pk }
      show(
        previous
          ? { state: 'updating', ...old, installingInfo }
          : { state: 'installing', installingInfo },
      )
      work.report?.(installingInfo.progress)
      await pause(STEP)
      work.signal?.throwIfAborted()
    }
    if (id === FAULTY)
      throw new CroftError('InstallFailed', `${id} was not installed. The disk is full.`)
    show({ state: 'installed', manifest })
  } catch (error) {
    if (previous) show(previous.stateInfo)
    else world.update(({ packageData }) => delete packageData[id])
    throw error
  }
}

export const marketplaceHandlers: Handlers = {
  'catalog.info': () => ({ categories: SAMPLE_CATEGORIES }),
  'catalog.list': () => SAMPLE_LISTINGS,
  'catalog.get': (_, { id }) => ({ ...listingOf(id), instructions: SAMPLE_INSTRUCTIONS }),
  'package.install': (world, { id }) => {
    const [listing, cancel] = [listingOf(id), new AbortController()]
    const ended = install(world, listing, { phases: PHASES, signal: cancel.signal }).then(
      () => null,
      (error: unknown) => (cancel.signal.aborted ? null : CroftError.from(error)),
    )
    installs.set(id, { cancel, ended })
    return { version: listing.version, changed: true }
  },
  'package.cancel-install': (_, { id }) => installs.get(id)?.cancel.abort(),
  'package.install-failure': async (_, { id }) => {
    const error = await installs.get(id)?.ended
    return error ? { code: error.code, details: error.message } : null
  },
  'package.inspect': (world) =>
    world.socket(async ({ send }) => {
      await pause(STEP)
      const extras = {
        instructions: SAMPLE_INSTRUCTIONS,
        hardwareAcceleration: true,
        newKey: false,
        satisfies: [],
      }
      send(
        JSON.stringify({ package: { ...listingOf(SIDELOADED), ...extras } } satisfies InspectFrame),
      )
    }),
  'package.sideload': (world) => {
    const listing = listingOf(SIDELOADED)
    const ended = Promise.withResolvers<undefined>()
    let send = (_frame: string): void => undefined
    return {
      progress: world.socket((end) => {
        send = end.send
        return ended.promise
      }),
      upload: world.upload(async (_, signal) => {
        const report = (progress: FullProgress): void => send(JSON.stringify(progress))
        await install(world, listing, { phases: PHASES.slice(1), signal, report }).finally(() =>
          ended.resolve(undefined),
        )
        return { id: listing.id, version: listing.version }
      }),
    }
  },
}
