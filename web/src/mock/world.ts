import type { Frame, MethodName, Params, PublicState, Result } from '#src/client/index'
import { CroftError } from '#src/core/error'
import { own } from '#src/core/own'
import type { PackageEntry } from '../app/packages/package.ts'

/** A mock of each method that some page calls. One without a result need not return null. */
export type Handlers = {
  [Name in MethodName]?: (
    world: World,
    params: Params<Name>,
  ) => Result<Name> extends null ? unknown : Result<Name> | Promise<Result<Name>>
}

/** The server's end of a stream. It ends when this resolves. */
export type Serve = (end: {
  send: (frame: Frame) => void
  /** Set this to hear what the page sends. */
  onFrame: (frame: Frame) => void
  closed: AbortSignal
}) => Promise<void>

export type Receive = (file: Blob, signal?: AbortSignal) => Promise<unknown>

/** What the mock server knows and holds. */
export class World {
  /** From `?mock=` in the address, such as `empty`. */
  readonly scenario = new URLSearchParams(location.search).get('mock')
  readonly sockets = new Map<string, Serve>()
  readonly uploads = new Map<string, Receive>()
  readonly watchers = new Set<(state: PublicState) => void>()
  state: PublicState

  constructor(initial: (scenario: string | null) => PublicState) {
    this.state = initial(this.scenario)
  }

  update(recipe: (draft: PublicState) => unknown): void {
    const draft = structuredClone(this.state)
    recipe(draft)
    this.state = sharing(this.state, draft)
    for (const watcher of this.watchers) watcher(this.state)
  }

  updatePackage(id: string, recipe: (draft: PackageEntry) => unknown): void {
    this.update(({ packageData }) => {
      const entry = own(packageData, id)
      if (!entry) throw new CroftError('NotFound', `${id} is not installed.`)
      recipe(entry)
    })
  }

  /** Returns the guid of a new stream. */
  socket(serve: Serve): string {
    const guid = crypto.randomUUID()
    this.sockets.set(guid, serve)
    return guid
  }

  upload(receive: Receive): string {
    const guid = crypto.randomUUID()
    this.uploads.set(guid, receive)
    return guid
  }
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds))
}

/** `next`, with the parts that did not change taken from `previous`, as patches would leave them. */
function sharing<Value>(previous: unknown, next: Value): Value {
  if (JSON.stringify(previous) === JSON.stringify(next)) return previous as Value
  if (!(previous instanceof Object && next instanceof Object) || Array.isArray(next)) return next
  const members = Object.entries(next).map(([key, value]: [string, unknown]) => [
    key,
    sharing(Reflect.get(previous, key), value),
  ])
  return Object.fromEntries(members) as Value
}
