import { once } from 'node:events'
import { readdir, readFile, rename, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { installationRoot } from '../../../src/core/installation.ts'
import { CATALOG } from '../../catalog/support.ts'
import { sdkPackage } from '../../support/fixtures.ts'
import { killAll, outcomeOf } from '../../support/process.ts'
import { scratchFolder } from '../../support/scratch.ts'
import { Home, SERVER, SOON, withWrongPassword, type Account } from './home.ts'

const home = Home.with('postgres')

beforeAll(async () => {
  const ledger = await sdkPackage(join(import.meta.dirname, 'ledger.ts'), { image: 'postgres' })
  await home.server.install(ledger)
  await home.croft('start', 'ledger')
})

interface Connection {
  database?: string
  sslmode?: string
  from?: 'laptop' | 'server'
}

function psqlFor({ name, password }: Account, connection: Connection) {
  const { database = name, sslmode = 'verify-full', from = 'server' } = connection
  const env = {
    PGHOST: from === 'laptop' ? SERVER : '127.0.0.1',
    PGPORT: '5433',
    PGCONNECT_TIMEOUT: '10',
    PGUSER: name,
    PGPASSWORD: password,
    PGDATABASE: database,
    PGSSLMODE: sslmode,
    PGSSLROOTCERT: home.server.caFile,
  }
  const host = from === 'laptop' ? home.laptop : home.server.namespace
  return host.spawn(['psql', '--no-psqlrc', '-qAt', '--set=ON_ERROR_STOP=1'], { env })
}

/** The rows, or the complaint. */
async function psql(account: Account, sql: string, connection: Connection = {}): Promise<string> {
  const { stdout, stderr } = await outcomeOf(psqlFor(account, connection), sql)
  return (stdout + stderr).trim()
}

const create = (name: string) => home.account('postgres', 'create-database', { name })

async function ledgerQuery(sql: string, options = 'dbname=ledger'): Promise<string> {
  const target = `host=postgres.startos user=ledger sslmode=disable ${options}`
  return (await home.action('ledger', 'query', { target, sql })).message
}

test('answers over verified TLS, and to the network only while it is open', async () => {
  const admin = await home.account('postgres')
  const ask = (connection: Connection) => psql(admin, 'SELECT 6 * 7', connection)
  expect(await ask({})).toBe('42')
  expect(await psql(withWrongPassword(admin), 'SELECT')).toContain('authentication failed')
  expect(await ask({ from: 'laptop' })).toContain('Connection refused')
  expect(home.usersOf('postgres')).toEqual([1])

  await home.action('postgres', 'network-access', { open: true })
  await expect.poll(() => ask({ from: 'laptop' }), SOON).toBe('42')
  const user = await create('plain')
  for (const account of [admin, user]) {
    for (const from of ['laptop', 'server'] as const) {
      expect(await psql(account, 'SELECT', { from, sslmode: 'disable' })).toContain('pg_hba.conf')
    }
  }
  await home.action('postgres', 'network-access', { open: false })
  await expect.poll(() => home.urls('postgres', 'sql'), SOON).toEqual([])
  await expect.poll(() => ask({ from: 'laptop' }), SOON).toContain('Connection refused')
  await home.croft('restart', 'postgres')
})

test('gives a dependent its own database and no other', async () => {
  const other = await create('other')
  expect(await ledgerQuery('SELECT current_database()')).toBe('ledger')
  for (const database of ['other', 'postgres', 'template1']) {
    await expect(ledgerQuery('SELECT', `dbname=${database}`)).rejects.toThrow('pg_hba.conf')
  }
  expect(await psql(other, 'SELECT', { database: 'ledger' })).toContain('pg_hba.conf')

  const ask = (actionId: string, name: string) => home.action('ledger', 'ask', { actionId, name })
  await ask('claim-database', 'ledger')
  for (const name of ['other', 'postgres', 'template1', 'pg_monitor']) {
    await expect(ask('claim-database', name), name).rejects.toThrow(`The name ${name} is taken.`)
  }
  for (const action of ['show-credentials', 'reset-password', 'delete-database']) {
    await expect(ask(action, 'other'), action).rejects.toThrow('does not let ledger')
  }
  expect(await psql(other, 'SELECT 1')).toBe('1')
})

test('lets the owner renew passwords and delete databases', async () => {
  const old = await create('order')
  await expect(create('order')).rejects.toThrow('is taken')
  await expect(create('x"; DROP ROLE "order')).rejects.toThrow('A lowercase letter')
  const renewed = await home.account('postgres', 'reset-password', { name: 'order' })
  expect(await psql(renewed, 'SELECT 1')).toBe('1')
  expect(await psql(old, 'SELECT 1')).toContain('authentication failed')

  const admin = await home.account('postgres', 'reset-password', { name: 'postgres' })
  expect(await home.account('postgres')).toEqual(admin)
  await home.action('postgres', 'delete-database', { name: 'order' })
  expect(await psql(admin, 'SELECT datname FROM pg_database')).not.toContain('order')
  await expect(home.action('postgres', 'delete-database', { name: 'postgres' })).rejects.toThrow(
    'No user has a database named postgres.',
  )
})

test('takes a password that looks like a hash as a password', async () => {
  const key = Buffer.alloc(32).toString('base64')
  const hashes = {
    md5: `md5${'0a'.repeat(16)}`,
    scram: `SCRAM-SHA-256$4096:c2FsdA==$${key}:${key}`,
  }
  for (const [name, password] of Object.entries(hashes)) {
    await home.action('postgres', 'claim-database', { name, password })
    expect(await psql({ name, password }, 'SELECT 1'), name).toBe('1')
  }
})

test('leaves the name free when a database cannot be made', async () => {
  const admin = await home.account('postgres')
  // PostgreSQL copies no template to which someone is connected.
  const client = psqlFor(admin, { database: 'template1' })
  client.stdin.write('SELECT 1;\n')
  await once(client.stdout, 'data')
  await expect(create('late'))
    .rejects.toThrow('is being accessed')
    .finally(() => client.kill())
  expect(await psql(await create('late'), 'SELECT 1')).toBe('1')
})

test('deletes both a database and its user, or neither', async () => {
  const admin = await home.account('postgres')
  const guest = await create('guest')
  const remove = () => home.action('postgres', 'delete-database', { name: 'guest' })
  expect(await psql(guest, 'CREATE TABLE t AS SELECT 7')).toBe('')
  expect(await psql(admin, 'CREATE TABLE shown (); GRANT SELECT ON shown TO guest')).toBe('')
  await expect(remove()).rejects.toThrow('has objects or rights outside its database')
  expect(await psql(guest, 'TABLE t')).toBe('7')

  expect(await psql(admin, 'DROP TABLE shown')).toBe('')
  await remove()
  await create('guest')
})

test('frees the name of a user whose database is gone', async () => {
  await create('left')
  expect(await psql(await home.account('postgres'), 'DROP DATABASE "left"')).toBe('')
  await home.action('postgres', 'delete-database', { name: 'left' })
  await create('left')
})

test('stops cleanly while a client is connected', async () => {
  const client = psqlFor(await home.account('postgres'), {})
  client.stdin.write('SELECT 1;\n')
  await once(client.stdout, 'data')
  await home.croft('stop', 'postgres')
  client.kill()
  expect(await readdir(home.volume('postgres', 'data', 'cluster'))).not.toContain('postmaster.pid')
  await home.croft('start', 'postgres')
})

test('has what was committed after it is killed', async () => {
  const crash = await create('crash')
  expect(await psql(crash, 'CREATE TABLE t AS SELECT 7')).toBe('')
  await killAll(() => home.processesOf('postgres'))
  await expect.poll(() => psql(crash, 'TABLE t'), SOON).toBe('7')
})

test('keeps all databases and users, in a dump', { timeout: 300_000 }, async () => {
  const farm = await create('farm')
  // One row is like the line that a restore takes out of the dump.
  const rows = 'CREATE ROLE postgres;\nżyto'
  const fill = `CREATE TABLE t AS SELECT regexp_split_to_table('${rows}', '\n') AS line`
  expect(await psql(farm, fill)).toBe('')
  // Any user may choose these for its database. They must not apply to the dump or its loading.
  for (const setting of ['role = farm', 'default_transaction_read_only = on']) {
    expect(await psql(farm, `ALTER DATABASE farm SET ${setting}`)).toBe('')
  }
  await ledgerQuery('CREATE TABLE sums AS SELECT 42 AS total')

  await home.survives('postgres', async () => {
    expect(await psql(farm, 'TABLE t')).toBe(rows)
    expect(await psql(farm, 'SHOW default_transaction_read_only')).toBe('on')
    expect(await ledgerQuery('TABLE sums')).toBe('42')
    expect(await psql(await home.account('postgres'), 'SELECT 1')).toBe('1')
  })
  expect(await home.savedVolumes()).toEqual(['dump', 'store'])
  expect(await readdir(home.volume('postgres', 'dump'))).toEqual([])
})

test('never starts afresh over data that is missing or of another version', async () => {
  const cluster = home.volume('postgres', 'data', 'cluster')
  const version = await readFile(join(cluster, 'PG_VERSION'))
  await home.croft('stop', 'postgres')
  await rename(cluster, `${cluster}.away`)
  await expect(home.croft('start', 'postgres')).rejects.toThrow('The databases are missing.')
  await home.croft('stop', 'postgres')
  await rename(`${cluster}.away`, cluster)

  await writeFile(join(cluster, 'PG_VERSION'), '11\n')
  await expect(home.croft('start', 'postgres')).rejects.toThrow('The data is from PostgreSQL 11')
  await home.croft('uninstall', 'postgres', '--keep-data', '--yes')
  await expect(home.server.install('postgres')).rejects.toThrow('The data is from PostgreSQL 11')

  await writeFile(join(cluster, 'PG_VERSION'), version)
  await home.server.install('postgres')
  await home.croft('start', 'postgres')
  expect(await ledgerQuery('SELECT 1')).toBe('1')
})

test('moves its data to a new install as its instructions say', { timeout: 300_000 }, async () => {
  const instructions = await readFile(join(CATALOG, 'postgres/instructions.md'), 'utf8')
  const [save, load] = instructions.match(/(?<=sudo )croft exec .*/g) ?? []
  const folder = await scratchFolder()
  const env = {
    PATH: `${join(installationRoot(), 'bin')}:${process.env['PATH']}`,
    CROFT_DATA_DIR: home.server.paths.data,
  }
  const type = (line = 'false') =>
    home.server.namespace.attempt(['sh', '-c', `cd "$0" && ${line}`, folder], { env })
  const mill = await create('mill')
  expect(await psql(mill, 'CREATE TABLE t AS SELECT 7')).toBe('')

  await home.croft('stop', 'ledger')
  expect(await type(save)).toMatchObject({ exitCode: 0, stderr: '' })
  await home.croft('uninstall', 'postgres', '--yes')
  await home.server.install('postgres')
  await home.croft('start', 'postgres')
  expect((await type(load)).stderr.trim()).toBe('ERROR:  role "postgres" already exists')

  expect(await psql(mill, 'TABLE t')).toBe('7')
  const admin = await home.account('postgres', 'reset-password', { name: 'postgres' })
  expect(await psql(admin, 'SELECT 1')).toBe('1')
})
