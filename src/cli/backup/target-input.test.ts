import { mkdtempDisposable, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { parseTargetAddress } from '../../core/backup/target-address.ts'
import { describeTarget, type Context, type TargetOptions } from './target-input.ts'

const env = {
  AWS_ACCESS_KEY_ID: 'id',
  AWS_SECRET_ACCESS_KEY: 'secret',
  AWS_ENDPOINT_URL: 'http://127.0.0.1:9000',
  AWS_REGION: 'north',
}

const read = (typed: string, options: TargetOptions = {}, context: Partial<Context> = {}) =>
  describeTarget(parseTargetAddress(typed), options, { isLocal: true, env, ...context })

test('resolves a relative path only for a server on this machine', async () => {
  expect((await read('usb')).location.path).toBe(resolve('usb'))
  expect((await read('usb', {}, { isLocal: false })).location.path).toBe('usb')
})

test('fills in a bucket from the usual variables', async () => {
  expect(await read('s3://b/x')).toMatchObject({
    location: { endpoint: env.AWS_ENDPOINT_URL, region: 'north', accessKeyId: 'id' },
    credential: 'secret',
  })
  await expect(read('s3://b', {}, { env: {} })).rejects.toThrow('--access-key-id')
})

test('does not mix the variables of one account into another', async () => {
  const known = { endpoint: 'https://s3.test', region: null, accessKeyId: 'other' }
  const before = { type: 's3', bucket: 'b', path: '', ...known } as const
  const { location, credential } = await read('s3://b/new', {}, { before })
  expect(location).toMatchObject(known)
  expect(credential).toBeUndefined()
})

test('reads a password from a file as Windows saves it, with its spaces', async () => {
  await using folder = await mkdtempDisposable(join(tmpdir(), 'croft-test-'))
  const credentialFile = join(folder.path, 'password')
  await expect(read('smb://a@nas/b', { credentialFile })).rejects.toThrow(credentialFile)
  await writeFile(credentialFile, 'username=a\npassword=b\n')
  await expect(read('smb://a@nas/b', { credentialFile })).rejects.toThrow('the secret alone')
  await writeFile(credentialFile, '\uFEFF sésame \r\n', 'utf16le')
  expect((await read('smb://a:old@nas/b', { credentialFile })).credential).toBe(' sésame ')
})

test('refuses an option that would do nothing', async () => {
  await expect(read('/mnt/usb', { keyFile: 'id' })).rejects.toThrow('--key-file does not apply')
})
