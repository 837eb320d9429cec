import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { scratchFolder } from '../../../test/support/scratch.ts'
import { croftVersion } from '../../core/installation.ts'
import { Store } from '../../sync/server/index.ts'
import { migrations } from './migrations.ts'
import { initialState, openState } from './open.ts'

const newPaths = async () => ({ state: join(await scratchFolder(), 'state.db') })

/** The pointers to all of an object's leaves. */
function shapeOf(value: any, pointer = ''): string[] {
  const keys = value?.constructor === Object ? Object.keys(value).sort() : []
  return keys.length === 0 ? [pointer] : keys.flatMap((k) => shapeOf(value[k], `${pointer}/${k}`))
}

test('keeps the server’s identity across starts, and refreshes what belongs to one', async () => {
  const paths = await newPaths()
  const first = await openState(paths)
  const { id } = first.state.public.serverInfo
  await first.update(({ public: { serverInfo } }) => {
    serverInfo.name = 'Attic'
    serverInfo.version = '0.0.1'
    serverInfo.statusInfo.shuttingDown = true
  })
  await first.close()

  await using second = await openState(paths)
  expect(second.state.public.serverInfo).toMatchObject({
    id,
    name: 'Attic',
    version: croftVersion(),
    statusInfo: { shuttingDown: false },
  })
})

// When this fails, the state has changed shape: add a migration. The fixture stays as it is.
test('migrates a state of format 1 to the shape of a new one', async () => {
  const paths = await newPaths()
  const initial = JSON.parse(readFileSync(join(import.meta.dirname, 'format-1.json'), 'utf8'))
  await (await Store.open({ file: paths.state, initial })).close()
  await using store = await openState(paths)
  expect(shapeOf(store.state)).toEqual(shapeOf(initialState()))
})

test('gives the newer fields to the packages of format 1, also to one that an update will return to', async () => {
  const paths = await newPaths()
  const initial = JSON.parse(readFileSync(join(import.meta.dirname, 'format-1.json'), 'utf8'))
  const intent = { kind: 'install', previous: { s9pk: 'old', hosts: {} }, volumes: 'untouched' }
  initial.public.packageData = { web: { s9pk: 'new', hosts: {} }, db: { s9pk: 'db', hosts: {} } }
  initial.private.services.packages = { web: { slot: 1, intent }, db: { slot: 2, intent: null } }
  await (await Store.open({ file: paths.state, initial })).close()

  await using store = await openState(paths)
  const limits = { memory: null, cpus: null }
  const isolation = { lan: true, internet: true, allowed: [] }
  const added = { hosts: {}, limits, isolation, backingUp: false, lastProof: null, rollback: null }
  expect(store.state.public.packageData).toEqual({
    web: { s9pk: 'new', ...added },
    db: { s9pk: 'db', ...added },
  })
  const implied = { operation: 'update', snapshot: 'web', next: { s9pk: 'new' }, gates: {} }
  expect(store.state.private.services.packages).toMatchObject({
    web: { slot: 1, intent: { ...intent, ...implied, previous: { s9pk: 'old', ...added } } },
    db: { slot: 2, intent: null, rollback: null, halfMigrated: false },
  })
})

test('refuses the state of a newer version, and leaves it usable by that version', async () => {
  const paths = await newPaths()
  const newer = {
    file: paths.state,
    initial: { future: true },
    migrations: [...migrations, () => undefined],
  }
  await (await Store.open(newer)).close()
  await expect(openState(paths)).rejects.toMatchObject({ kind: 'VersionIncompatible' })
  await using store = await Store.open({ ...newer, initial: {} })
  expect(store.state).toEqual({ future: true })
})

test('never starts afresh on a damaged file, which would offer setup to anyone', async () => {
  const paths = await newPaths()
  writeFileSync(paths.state, 'damaged'.repeat(100))
  await expect(openState(paths)).rejects.toMatchObject({ kind: 'DiskCorrupted' })
  expect(readFileSync(paths.state, 'utf8')).toBe('damaged'.repeat(100))
})
