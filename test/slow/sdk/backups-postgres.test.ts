import { glob, mkdir, readdir, readFile, rm, truncate, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { beforeAll, expect, test } from 'vitest'
import { Volumes } from '../../../src/server/services/volumes.ts'
import { backUp, restore } from '../../support/backups.ts'
import { sdkPackage } from '../../support/fixtures.ts'
import { LonePackage } from '../../support/lone-package.ts'
import { until } from '../../support/process.ts'
import { scratchFolder } from '../../support/scratch.ts'

const PASSWORD = `it's a \\ "secret"; $(id) :x ż`
const INITDB = `printf '%s\\n' "$PGPASSWORD" > /tmp/password
  initdb --no-sync --username="$PGUSER" --auth=scram-sha-256 --pwfile=/tmp/password --locale=C.UTF-8`

/** Settings in the data directory, which is in a folder of a volume that is backed up too. */
const OFFICIAL = {
  serve: `test -e "$PGDATA/PG_VERSION" || { ${INITDB}; }
    exec postgres -c listen_addresses=127.0.0.1 -k /tmp`,
  dump: {
    subpath: 'postgresql',
    mountpoint: '/var/lib/postgresql',
    pgdataPath: '/data',
    database: `host=x 'a' "b"`,
    user: 'The Admin; :x',
  },
}

/** Settings in /etc, where the image has them. */
const DEBIAN = {
  serve: `PGUSER=postgres
    test -e "$PGDATA/PG_VERSION" || { ${INITDB}; rm "$PGDATA"/*.conf; }
    exec postgres --config_file=$(echo /etc/postgresql/*/main/postgresql.conf) \\
      -c data_directory="$PGDATA" -c ssl=off -k /tmp`,
  dump: {
    mountpoint: '/var/lib/postgresql',
    pgdataPath: '/15/main',
    database: 'postgres',
    user: 'postgres',
  },
}

/** The service logs in as a role that is no superuser. */
const ORDINARY = { ...DEBIAN, dump: { ...DEBIAN.dump, user: 'app' } }

type Scenario = typeof OFFICIAL | typeof DEBIAN

let file: string

beforeAll(async () => {
  const entry = join(import.meta.dirname, '../../sdk/packages/backups/database.ts')
  file = await sdkPackage(entry, { image: 'postgres' })
})

async function emptyData(scenario: Scenario): Promise<Volumes> {
  const folder = await scratchFolder()
  const data = new Volumes({ volumes: folder, snapshots: folder }, 'database')
  await data.create(['main', 'control'])
  await setScenario(data, scenario)
  return data
}

function setScenario(data: Volumes, scenario: Scenario): Promise<void> {
  return writeFile(join(data.directoryOf('control'), 'scenario.json'), JSON.stringify(scenario))
}

async function installedData(scenario: Scenario): Promise<Volumes> {
  const data = await emptyData(scenario)
  await writeFile(join(data.directoryOf('main'), 'password'), PASSWORD)
  return data
}

/** The running service. Its end is a crash, unless it has been stopped. */
async function serve(data: Volumes, { dump }: Scenario) {
  const lone = await LonePackage.load(file, data)

  async function query(sql: string, env: Record<string, string> = {}): Promise<string> {
    const login = { PGUSER: dump.user, PGPASSWORD: PASSWORD, PGDATABASE: dump.database, ...env }
    const variables = Object.entries({ ...login, PGCLIENTENCODING: 'UTF8' }).map((v) => v.join('='))
    const command = ['env', ...variables, 'psql', '-XqAtw', '-h', '127.0.0.1', '-c', sql]
    const guid = lone.sandbox.subcontainers()[0]!.guid
    const { stdout, stderr, exit } = lone.sandbox.exec({ guid, command, terminal: null })
    const [rows, complaint] = await Promise.all([text(stdout), text(stderr)])
    if ((await exit) !== 0) throw new Error(complaint)
    return rows.trim()
  }

  await using undo = new AsyncDisposableStack()
  undo.use(lone)
  await lone.link.start()
  const answers = () =>
    query('select', { PGDATABASE: 'template1' }).then(
      () => true,
      () => false,
    )
  await until('PostgreSQL', answers).catch(async (cause) => {
    throw new Error(await lone.output(), { cause })
  })
  undo.move()
  return Object.assign(lone, { query })
}

test('a database that crashed comes back with all that its cluster held', async () => {
  const [original, restored] = [await installedData(OFFICIAL), await emptyData(OFFICIAL)]
  const folder = await scratchFolder()
  const keys = (data: Volumes) => join(data.directoryOf('main'), 'postgresql/data/pg_keys')
  const databases = ['postgres', 'template1', 'raw/bytes']
  {
    await using service = await serve(original, OFFICIAL)
    await service.query(`create database "host=x 'a' ""b"""`, { PGDATABASE: 'postgres' })
    await service.query(`create role app login password 'own';
      create table notes as select 'zażółć' as note; alter table notes owner to app`)
    await service.query(
      `create database "raw/bytes" template template0 encoding sql_ascii locale 'C'`,
    )
    for (const PGDATABASE of databases) {
      await service.query('create table marks as select current_database()::text', { PGDATABASE })
    }
    await service.query(`create table latin as select E'\\xff'`, { PGDATABASE: 'raw/bytes' })
  }
  await mkdir(keys(original))
  await writeFile(join(keys(original), 'server.key'), 'key')

  await backUp(file, original, folder)
  expect(await readdir(folder)).toContain(`${OFFICIAL.dump.database}-db.dump`)
  expect(await readdir(join(folder, 'volumes/main/postgresql'))).toEqual([])
  await restore(file, restored, folder)

  expect(await readdir(join(restored.directoryOf('main'), 'postgresql'))).toEqual(['data'])
  await using service = await serve(restored, OFFICIAL)
  const app = { PGUSER: 'app', PGPASSWORD: 'own' }
  expect(await service.query('select upper(note) from notes', app)).toBe('ZAŻÓŁĆ')
  await expect(service.query('select', { PGPASSWORD: 'wrong' })).rejects.toThrow('authentication')
  for (const PGDATABASE of databases) {
    expect(await service.query('table marks', { PGDATABASE })).toBe(PGDATABASE)
  }
  expect(await readFile(join(keys(restored), 'server.key'), 'utf8')).toBe('key')
})

test('a running database is dumped through its own server, and failures cost nothing', async () => {
  const [data, folder] = [await installedData(ORDINARY), await scratchFolder()]
  const main = data.directoryOf('main')
  const dumpFile = join(folder, 'postgres-db.dump')
  {
    await using service = await serve(data, DEBIAN)
    await service.query(`create role app login password $$${PASSWORD}$$;
      create table notes as select 'saved' as note; alter table notes owner to app`)
    await service.mountBackup(folder, { readonly: false })
    await expect(service.link.createBackup()).rejects.toThrow('"app" is no superuser')
    await setScenario(data, DEBIAN)
    const lock = () => readFile(join(main, '15/main/postmaster.pid'), 'utf8')
    const before = await lock()
    await service.link.createBackup()
    expect(await lock()).toBe(before)
    await service.query(`update notes set note = 'later'`)

    const contents = async () => (await Array.fromAsync(glob('**', { cwd: folder }))).sort()
    const [saved, listed] = [await readFile(dumpFile), await contents()]
    await service.query('create database closed allow_connections false')
    await expect(service.link.createBackup()).rejects.toThrow('"closed" is not currently accepting')
    await writeFile(join(main, 'password'), 'wrong')
    await expect(service.link.createBackup()).rejects.toThrow('password authentication failed')
    expect(await readFile(dumpFile)).toEqual(saved)
    expect(await contents()).toEqual(listed)
    await writeFile(join(main, 'password'), PASSWORD)
    await expect(service.link.init('restore')).rejects.toThrow('may be in use')
    await service.link.stop()
  }

  const whole = await readFile(dumpFile)
  await writeFile(join(main, 'newer'), '')
  await truncate(dumpFile, whole.length - 20)
  await expect(restore(file, data, folder)).rejects.toThrow('pg_restore')
  expect((await readdir(main)).sort()).toEqual(['15', 'newer', 'password'])
  {
    await using service = await serve(data, DEBIAN)
    expect(await service.query('select note from notes')).toBe('later')
  }

  await writeFile(dumpFile, whole)
  await restore(file, data, folder)
  expect((await readdir(main)).sort()).toEqual(['15', 'password'])
  await using service = await serve(data, ORDINARY)
  expect(await service.query('select note from notes')).toBe('saved')
})

test('a dump alone, as Start9’s SDK leaves it, is enough for a restore', async () => {
  const [original, restored] = [await installedData(ORDINARY), await emptyData(DEBIAN)]
  const folder = await scratchFolder()
  await expect(backUp(file, original, folder)).rejects.toThrow('no PostgreSQL database')
  {
    await using service = await serve(original, DEBIAN)
    await service.query(`create role app login; create table notes as select 'saved' as note;
      alter table notes owner to app`)
    await service.link.stop()
  }

  const betweenRestarts = { getStatus: () => ({ started: new Date().toISOString() }) }
  await expect(backUp(file, original, folder, betweenRestarts)).rejects.toThrow('may be in use')
  const rest = join(folder, 'postgres-cluster')
  await mkdir(join(rest, 'earlier'), { recursive: true })
  await backUp(file, original, folder)
  expect(await readdir(rest)).toHaveLength(1)
  const setup = join(folder, 'postgres-cluster.json')
  expect(await readFile(setup, 'utf8')).toContain("PASSWORD 'SCRAM-SHA-256")
  await rm(setup)
  await rm(rest, { recursive: true })
  await expect(restore(file, original, folder)).rejects.toThrow('holds only one database')
  await restore(file, restored, folder)

  await using service = await serve(restored, DEBIAN)
  expect(await service.query('select note from notes')).toBe('saved')
})
