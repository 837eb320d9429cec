import { readFile, rm, truncate, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { run } from '../../../src/core/run.ts'
import { replaceDebian, type TestDeb } from '../../images/archive.ts'
import { Author } from '../../images/author.ts'

// test/slow/debian-images.test.ts installs real packages from the real archive.

const bare = (...packages: string[]) => ({ debian: { packages, bare: true } })
const word = (text: string, version = '1'): TestDeb => ({ name: 'word', version, files: { text } })
const ESSENTIAL = [{ name: 'base', control: 'Essential: yes\n' }, { name: 'usr-is-merged' }]

async function setUp(options: Parameters<typeof Author.create>[0] = {}) {
  const author = await Author.create(options)
  return { author, ...(await replaceDebian(author.host)) }
}

async function replaceIn(path: string, from: string, to: string): Promise<void> {
  await writeFile(path, (await readFile(path, 'latin1')).replace(from, to), 'latin1')
}

test.each(['bin', 'usr/bin'])(
  'a bare image with %s/busybox works, made without root',
  async (bin) => {
    const { author, publish } = await setUp({ user: 'plain' })
    const files = {
      [`${bin}/busybox`]: await readFile('/bin/busybox'),
      'bin/wget': 'Its own',
      'DEBIAN/postinst': '#!/bin/sh\nexit 1\n',
    }
    await publish({ name: 'busybox-static', control: 'Depends: word\n', files }, word('unwanted'))
    const { image, phases, file } = await author.pack(bare('busybox-static'))

    const listing = await image.list()
    expect(listing).toMatchObject({
      [`/${bin}/busybox`]: '-rwxr-xr-x 0/0',
      '/tmp': 'drwxrwxrwt 0/0',
    })
    expect(listing).not.toHaveProperty(['/text'])
    expect(await image.read('bin/wget')).toBe('Its own')
    const root = join(author.home, 'root')
    await image.extract(root)
    const inside = (script: string) =>
      run(['chroot', root, '/usr/bin/env', '/bin/sh', '-c', script])
    const applets = new Set(['busybox', ...(await inside('busybox --list')).trim().split('\n')])
    expect(new Set((await inside('ls /bin')).trim().split('\n'))).toEqual(applets)
    expect(await inside('id -u nobody')).toBe('65534\n')
    expect(phases).toEqual(['download', 'unpack', 'compress'])
    expect(file.manifest.images['main'].source).toBe('packed')
  },
)

test('takes an update after a day, and the last image while the archive is away', async () => {
  const { author, mirror, publish } = await setUp()
  const packed = async () => (await author.pack(bare('word'))).image.read('text')
  await publish(word('first'))
  await packed()
  await publish(word('second', '2'))
  expect(await packed()).toBe('first')
  await author.waitTwoDays()
  expect(await packed()).toBe('second')

  await author.waitTwoDays()
  await rm(mirror, { recursive: true })
  const { image, notices } = await author.pack(bare('word'))
  expect(await image.read('text')).toBe('second')
  expect(notices).toEqual([expect.stringContaining('Using the cached image')])
  expect((await author.attempt(bare('other'))).error).toMatch(/^Network: .*from Debian’s archive/)
})

test('rebuilds when the image, the download and the lists in the cache are all damaged', async () => {
  const { author, publish } = await setUp()
  await publish(word('sound'))
  await author.pack(bare('word'))
  const files = await author.cached('{images/*.{squashfs,deb},apt/*/*.bin,apt/*/lists/*Packages*}')
  expect(files.length).toBeGreaterThanOrEqual(3)
  for (const path of files) await truncate(path, 5)
  expect(await (await author.pack(bare('word'))).image.read('text')).toBe('sound')
})

test('refuses what the archive’s key has not signed, and a package that it lacks', async () => {
  const { author, mirror, publish } = await setUp()
  await publish(word('signed'))
  await replaceIn(join(mirror, 'InRelease'), '2024', '2023')
  expect((await author.attempt(bare('word'))).error).toMatch(/signature|BADSIG/)

  await publish(word('signed'))
  await replaceIn(join(mirror, 'word.deb'), 'signed', 'forged')
  expect((await author.attempt(bare('word'))).error).toContain('Hash Sum mismatch')
  expect(await author.cached('images/*.{squashfs,deb}')).toEqual([])
})

test('says which package is unknown, and which dependency cannot be met', async () => {
  const { author, publish } = await setUp()
  await publish(...ESSENTIAL, word(''), { name: 'needy', control: 'Depends: absent\n' })
  const errorOf = async (name: string) =>
    (await author.attempt({ debian: { packages: [name] } })).error
  expect(await errorOf('w.rd')).toContain('Unable to locate package w.rd')
  expect(await errorOf('needy')).toContain('needy : Depends: absent')
})

test('a failed installation says why, has no network, and writes through no link', async () => {
  const { author, publish } = await setUp()
  await publish(...ESSENTIAL)
  await author.program(
    'mmdebstrap',
    `mkdir -p "$HOME/root/etc" && echo kept >"$HOME/outside"
    for name in resolv.conf hostname; do ln -s "$HOME/outside" "$HOME/root/etc/$name"; done
    for word; do
      case $word in --customize-hook=*) sh -c "\${word#*=}" hook "$HOME/root" ;; esac
    done
    echo "E: $(ip -brief link)" >&2; exit 1`,
  )
  const { error } = await author.attempt({ debian: { packages: [] } })
  expect(error).toMatch(/mmdebstrap failed:\nE: lo +DOWN/)
  expect(await readFile(join(author.home, 'outside'), 'utf8')).toBe('kept\n')
  expect(await readFile(join(author.home, 'root/etc/resolv.conf'), 'utf8')).toBe('')
  expect(await author.cached('images/*.squashfs')).toEqual([])
})
