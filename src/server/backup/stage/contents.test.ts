import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { scratchFolder } from '../../../../test/support/scratch.ts'
import { readContents } from './contents.ts'

const binding = {
  options: { preferredExternalPort: 80, addSsl: null, secure: null },
  net: { assignedPort: 50080, assignedSslPort: null },
  addresses: { disabled: [['attic.local', 50080]] },
}

// Restore points outlast releases, so this stays as it is.
const FORMAT_1 = {
  format: 1,
  service: {
    id: 'web',
    running: true,
    limits: { memory: 536870912, cpus: null },
    hosts: { ui: { bindings: { 80: binding } } },
    files: 3,
    repairs: { sparse: ['ZGlzaw=='], links: [{ path: 'bGluaw==', target: '/w==' }] },
  },
}

async function read(contents: unknown) {
  const folder = await scratchFolder()
  writeFileSync(join(folder, 'croft.json'), JSON.stringify(contents))
  return readContents(folder)
}

test('reads format 1 whole', async () => {
  expect(await read(FORMAT_1)).toEqual(FORMAT_1)
})

test('gives up the ports, and not the service, if it cannot read them', async () => {
  const { service } = await read({ format: 1, service: { ...FORMAT_1.service, hosts: { ui: 1 } } })
  expect(service).toMatchObject({ id: 'web', hosts: {} })
})

test('refuses a newer format, and says what to do', async () => {
  await expect(read({ ...FORMAT_1, format: 2 })).rejects.toThrow('Update Croft')
})
