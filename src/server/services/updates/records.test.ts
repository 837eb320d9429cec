import { expect, it } from 'vitest'
import { bound, modelState } from '../../../../test/network/support/model.ts'
import { http, raw } from '../../../../test/network/support/packages.ts'
import { claimPorts } from '../../network/earlier-ports.ts'
import { gateOf } from '../../network/gates.ts'
import { exportUrl } from '../../network/plugin-urls.ts'
import { assignedPorts } from '../../network/ports.ts'
import type { State } from '../../state/model.ts'
import { entryOf, newEntry } from '../state.ts'
import { putTask } from '../tasks.ts'
import { impactOf } from './dependents.ts'
import { copyOf, recordBeginning, recordReturn, recordVolumes } from './records.ts'

const manifest = (id: string, more = {}): any => ({
  ...{ id, title: id, version: '1.0.0:0', satisfies: [], dependencies: {}, plugins: [] },
  ...more,
})

/** A machine on which `db` and these other packages run. */
function serverWith(others: Record<string, object> = {}): State {
  const state = modelState({})
  for (const [slot, [id, more]] of Object.entries({ db: {}, ...others }).entries()) {
    const stateInfo = { state: 'installed', manifest: manifest(id, more) } as const
    const entry = newEntry({ stateInfo, s9pk: 'old', developerKey: '', icon: '' })
    entry.statusInfo = { ...entry.statusInfo, desired: { main: 'running' }, started: 'once' }
    state.public.packageData[id] = entry
    state.private.services.packages[id] = {
      slot,
      intent: null,
      rollback: null,
      halfMigrated: false,
    }
  }
  return state
}

/** Undoes an update of `db` during which `meanwhile` has happened. */
function failUpdate(state: State, meanwhile: () => void) {
  const next = { s9pk: 'new', developerKey: '', icon: '', manifest: manifest('db') }
  recordBeginning(state, { ...next, operation: 'update', progress: { overall: null, phases: [] } })
  recordVolumes(state, 'db', 'snapshotted')
  meanwhile()
  recordReturn(state, 'db')
}

const needsDb = { dependencies: { db: { optional: false } } }
const mayUseDb = { dependencies: { db: { optional: true } } }

it('takes back the ports, gates and addresses of a version that failed', () => {
  const state = serverWith({ app: {} })
  const gate = (token: string) => ({ auth: { type: 'bearer', tokens: [token] } })
  bound(state, 'db', http(80, gate('old')))
  const target = bound(state, 'app', raw(22, 7022))
  const before = copyOf({ hosts: entryOf(state, 'db').hosts, ports: [...assignedPorts(state)] })

  failUpdate(state, () => {
    bound(state, 'db', http(80))
    bound(state, 'db', http(81, gate('new')))
    const place = { packageId: 'app', hostId: 'main', internalPort: 22, port: 22, info: null }
    const hostnameInfo = { ...place, ssl: false, public: true, hostname: 'app.onion' }
    exportUrl(state, 'db', { hostnameInfo, removeAction: null, overflowActions: [] })
  })
  expect({ hosts: entryOf(state, 'db').hosts, ports: [...assignedPorts(state)] }).toEqual(before)
  const gateAt = (internalPort: number) =>
    gateOf(state, { packageId: 'db', hostId: 'main', internalPort })
  expect([gateAt(80), gateAt(81)]).toMatchObject([{ tokens: ['old'] }, null])
  expect(target.addresses.available.map(({ hostname }) => hostname)).not.toContain('app.onion')
})

it('keeps what the owner and the server have done during an update that failed', () => {
  const state = serverWith()
  bound(state, 'db', http(80))
  const host = () => entryOf(state, 'db').hosts['main']!
  host().publicDomains['db.example'] = { gateway: 'eth0', acme: null }
  failUpdate(state, () => {
    host().publicDomains = {}
    entryOf(state, 'db').lastBackup = 'just now'
  })
  expect(host().publicDomains).toEqual({})
  expect(entryOf(state, 'db').lastBackup).toBe('just now')
})

it('runs the dependents again that the failed version stopped, and no others', () => {
  const state = serverWith({ app: needsDb, halted: needsDb, idle: needsDb, mounting: needsDb })
  const desired = (id: string) => entryOf(state, id).statusInfo.desired.main
  const when = { condition: 'input-not-matches', once: false } as const
  const task = { packageId: 'db', actionId: 'configure', severity: 'critical', when } as const
  entryOf(state, 'idle').statusInfo.desired = { main: 'stopped' }

  failUpdate(state, () => {
    for (const id of ['app', 'idle']) putTask(entryOf(state, id), 'fix', { task, active: true })
    entryOf(state, 'halted').statusInfo.desired = { main: 'stopped' }
  })
  expect(['app', 'halted', 'idle', 'mounting'].map(desired)).toEqual([
    ...['restarting', 'stopped', 'stopped', 'restarting'],
  ])
  expect(entryOf(state, 'app').tasks['fix']?.active).toBe(false)
})

it('gives a package its earlier ports only where they are free', () => {
  const earlier = serverWith()
  for (const port of [7001, 7002, 7003, 7004]) bound(earlier, 'db', raw(port))
  const state = serverWith({ app: {} })
  bound(state, 'app', raw(7002))
  bound(state, 'db', raw(7004, 8004))

  claimPorts(state, 'db', entryOf(earlier, 'db').hosts, [7003])
  const portOf = (port: number) => bound(state, 'db', raw(port, port + 2000)).net.assignedPort
  expect([7001, 7002, 7003, 7004].map(portOf)).toEqual([7001, 9002, 9003, 8004])
})

it('names the dependents that a change would break, but none that does without', () => {
  const state = serverWith({ app: needsDb, user: mayUseDb, unused: mayUseDb, ahead: needsDb })
  const ranges = { user: '<2.0.0:0', ahead: '>=5.0.0:0' }
  for (const [id, versionRange] of Object.entries(ranges)) {
    const requirement = { kind: 'exists', title: null, icon: null, versionRange } as const
    entryOf(state, id).currentDependencies['db'] = requirement
  }
  expect(impactOf(state, 'db', null).map(({ id, reason }) => `${id} ${reason}`)).toEqual([
    ...['ahead missing', 'app missing', 'user missing'],
  ])
  expect(impactOf(state, 'db', { version: '2.0.0:0', satisfies: [] })).toEqual([
    { id: 'user', title: 'user', reason: 'version', versionRange: '<2.0.0:0' },
  ])
  expect(impactOf(state, 'db', { version: '2.0.0:0', satisfies: ['1.9.0:0'] })).toEqual([])
  expect(impactOf(state, 'absent', null)).toEqual([])
})
