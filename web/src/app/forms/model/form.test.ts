import { describe, expect, test } from 'vitest'
import { answerForm } from '#src/core/forms/answer'
import { completeForm } from '#src/core/forms/complete'
import type { Path } from '#src/core/forms/json'
import { validateForm } from '#src/core/forms/validate'
import { Form, type Validate } from './form.ts'
import { enteredIn, trailTo } from './walk.ts'

const text = (name: string, more = {}) => ({ type: 'text', name, required: true, ...more })

const peer = {
  host: text('Host'),
  key: text('Key', { immutable: true, default: 'k' }),
}

const SPEC = {
  title: text('Title', { default: 'Home', maxLength: 8 }),
  plan: text('Plan', { disabled: 'Fixed', default: 'free' }),
  file: { type: 'file', name: 'File', extensions: ['.pem'] },
  outer: { type: 'object', name: 'Outer', spec: { host: text('Host', { default: 'db' }) } },
  tags: { type: 'list', name: 'Tags', default: ['a', 'b'], spec: { type: 'text' } },
  peers: {
    type: 'list',
    name: 'Peers',
    default: [{ host: 'first', key: 'k1' }],
    spec: { type: 'object', spec: peer, uniqueBy: 'host' },
  },
  mode: {
    type: 'union',
    name: 'Mode',
    default: 'one',
    variants: {
      one: { name: 'One', spec: { host: text('Host', { default: 'one' }) } },
      two: { name: 'Two', spec: { host: text('Host', { default: 'two' }) } },
    },
  },
  revision: { type: 'hidden' },
}

const validate: Validate = async ({ spec, value }, values) => validateForm(spec, values, value)

function open(value: unknown = null, given?: unknown, spec: unknown = SPEC, check = validate) {
  const form = new Form({ spec, value }, given, check)
  const at = (...path: Path): any => trailTo(form.root, path).at(-1)
  return { form, at }
}

describe('values', () => {
  test.each([
    ['defaults', null, undefined],
    ['a prefill', { title: 'Old', tags: [], peers: [{ host: 'p' }], revision: 7 }, undefined],
    [
      'a task',
      { title: 'Old' },
      { tags: ['x'], mode: { selection: 'two' }, peers: [{ host: 'q' }] },
    ],
  ])('start as the package would complete %s', (_, present, given) => {
    const { form } = open(present, given)
    expect(form.root.value()).toEqual(completeForm(form.spec, given, present))
    expect(form.edited()).toBe(false)
  })

  test('are edited only while they differ from the first ones', () => {
    const { form, at } = open()
    at('title').value.set('New')
    expect([form.edited(), at('title').changed()]).toEqual([true, true])
    at('title').value.set('Home')
    expect([form.edited(), at('title').changed()]).toEqual([false, false])
  })

  test('that a task suggests count as changed, so that their warnings show', () => {
    const { at } = open({ title: 'Old' }, { title: 'New' })
    expect([at('title').changed(), at('tags').changed()]).toEqual([true, false])
  })

  test('of other variants are remembered, and not sent', () => {
    const { at } = open({ mode: { selection: 'one', value: {}, other: { two: { host: 'kept' } } } })
    at('mode', 'value', 'host').value.set('typed')
    at('mode').selection.set('two')
    expect(at('mode').value()).toEqual({ selection: 'two', value: { host: 'kept' } })
    at('mode').selection.set('one')
    expect(at('mode').value()).toEqual({ selection: 'one', value: { host: 'typed' } })
  })

  test('of files are replaced by what was sent, for each answer anew', async () => {
    const { form, at } = open()
    at('file').value.set(new File(['x'], 'a.pem'))
    let uploads = 0
    const send = async ({ name }: File) => `${name} ${++uploads}`
    expect(await form.answer(send)).toMatchObject({ file: 'a.pem 1' })
    expect(await form.answer(send)).toMatchObject({ file: 'a.pem 2' })
  })

  test('that were entered carry over to a new form, whose locked and hidden ones are its own', () => {
    const { form, at } = open({ plan: 'old', revision: 1 })
    const file = new File(['x'], 'a.pem')
    at('file').value.set(file)
    at('outer', 'host').value.set('typed')
    const next = open({ plan: 'new', revision: 2 }, enteredIn(form.root)).form.root.value()
    expect(next).toMatchObject({ outer: { host: 'typed' }, plan: 'new', revision: 2 })
    expect(next['file']).toBe(file)
  })
})

describe('lists', () => {
  test('add, move and remove entries', () => {
    const list = open().at('tags')
    list.add().value.set('c')
    list.move(list.entries()[2], -1)
    list.move(list.entries()[0], -1)
    expect(list.value()).toEqual(['a', 'c', 'b'])
    list.remove(list.entries()[0])
    expect(list.value()).toEqual(['c', 'b'])
  })

  test('keep a lock with its entry, as the package will find', async () => {
    const value = { peers: [{ host: 'old', key: 'set' }] }
    const { form, at } = open(value)
    at('peers').move(at('peers').add(), -1)
    at('peers', 0, 'host').value.set('new')
    expect([at('peers', 0, 'key').locked, at('peers', 1, 'key').locked]).toEqual([false, true])
    expect(answerForm({ spec: form.spec, value }, form.root.value())).toEqual(form.root.value())
  })

  test('do not lock the entries of their default', () => {
    expect(open().at('peers', 0, 'key').locked).toBe(false)
  })
})

describe('problems', () => {
  test('show once their field is touched', async () => {
    const { form, at } = open()
    at('title').value.set('')
    await form.check()
    expect(form.problemOf(at('title'))).toBeNull()
    at('title').touched.set(true)
    expect(form.problemOf(at('title'))).toBe('Needs a value.')
  })

  test('all show at a submit, which opens the parts that they are in', async () => {
    const { form, at } = open({ peers: [{ host: 'a' }, { host: 'a' }], outer: { host: '' } })
    at('file').value.set(new File([], 'a.txt'))
    expect(await form.confirm()).toBe(false)
    expect(form.problemOf(at('file'))).toContain('.pem')
    expect(form.problemOf(at('peers', 1))).toContain('must differ in: Host')
    expect([at('outer').open(), at('peers', 0).open()]).toEqual([true, false])
    expect(form.hasProblemIn(at('outer'))).toBe(true)
  })

  test('of a locked field are left to the package', async () => {
    const { form } = open(null, undefined, { plan: text('Plan', { disabled: 'No' }) })
    expect(await form.confirm()).toBe(true)
  })

  test('are those of the latest values when these change during a check', async () => {
    const { form, at } = open({ tags: ['', 'b'] })
    const checked = form.confirm()
    at('tags').remove(at('tags', 0))
    expect(await checked).toBe(true)
  })

  test('from the server stay until their field changes', () => {
    const { form, at } = open()
    const host = ['mode', 'value', 'host']
    expect(form.refuse([{ path: host, message: 'Taken' }])).toBe(true)
    expect(form.problemOf(at(...host))).toBe('Taken')
    at(...host).value.set('other')
    expect(form.problemOf(at(...host))).toBeNull()
    expect(form.refuse([{ path: ['revision'], message: 'Old' }])).toBe(false)
  })
})
