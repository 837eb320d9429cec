import { text } from 'node:stream/consumers'
import { expect, it, vi } from 'vitest'
import { CroftError } from '../core/error.ts'
import { sideload } from './sideload.ts'

it('skips the wait for health on a server that has none, but sets no other time there', async () => {
  const older: any = {
    call: async (_: string, params: object) => {
      if ('healthTimeout' in params) throw new CroftError('InvalidRequest', 'Unrecognized key')
      return { upload: 'upload', progress: 'progress' }
    },
    follow: () => [],
    upload: vi.fn((_, body) => text(body)),
  }
  const upload = { id: 'notes', file: import.meta.filename, size: 0 }
  await sideload(older, { ...upload, healthTimeout: 0 })
  await expect(sideload(older, { ...upload, healthTimeout: 1000 })).rejects.toThrow('Unrecognized')
  expect(older.upload).toHaveBeenCalledOnce()
})
