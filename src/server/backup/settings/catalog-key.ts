import { hash } from 'node:crypto'
import { readFile } from 'node:fs/promises'
import { writeFileAtomic } from '../../../core/atomic-file.ts'
import { hasErrno } from '../../../core/error.ts'

/** Null until the catalog has been used. */
export async function readCatalogKey(path: string): Promise<string | null> {
  try {
    return await readFile(path, 'utf8')
  } catch (error) {
    if (hasErrno(error, 'ENOENT')) return null
    throw error
  }
}

/** The file is read for every install. The present key is kept, as it may have signed something. */
export async function replaceCatalogKey(path: string, key: string): Promise<void> {
  const present = await readCatalogKey(path)
  if (present === key) return
  if (present !== null) {
    await writeFileAtomic(`${path}.replaced-${hash('sha256', present).slice(0, 8)}`, present)
  }
  await writeFileAtomic(path, key)
}
