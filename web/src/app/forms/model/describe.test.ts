import { expect, test } from 'vitest'
import { readForm } from '#src/core/forms/read'
import { changesOf, titleOf } from './describe.ts'

const spec = readForm({
  host: { type: 'text', name: 'Host' },
  key: { type: 'text', name: 'Key', masked: true },
  theme: { type: 'select', name: 'Theme', values: { a: 'Paper', b: 'Night' }, default: 'a' },
  rpc: { type: 'object', name: 'RPC', spec: { on: { type: 'toggle', name: 'Enabled' } } },
  proxy: {
    type: 'union',
    name: 'Proxy',
    default: 'none',
    variants: {
      none: { name: 'None', spec: {} },
      socks: { name: 'SOCKS', spec: { key: { type: 'text', name: 'Key', masked: true } } },
    },
  },
})

const title = (displayAs: string | null, entry: object) =>
  titleOf({ type: 'object', spec, uniqueBy: null, displayAs }, entry, 1)

test('an entry is named by its fields, with labels for choices and no secret', () => {
  const proxy = { selection: 'socks', value: { key: 's' } }
  const entry = { host: '$& <b>', theme: 'b', key: 's', proxy }
  expect(title('{{host}} {{ theme }} {{key}}', entry)).toBe('$& <b> Night ••••••')
  expect(title('{{proxy}} {{proxy.value.key}}', entry)).toBe('SOCKS ••••••')
})

test('an entry without a name has its number', () => {
  expect([title(null, {}), title('{{host}}:{{nothing}}', {})]).toEqual(['Entry 2', 'Entry 2'])
})

test('the changes of a task leave out what is already so', () => {
  const proxy = { selection: 'socks', value: { key: 's' } }
  const given = { host: 'same', theme: 'b', rpc: { on: true }, proxy, unknown: 1 }
  expect(changesOf(spec, given, { host: 'same' })).toEqual([
    { names: ['Theme'], from: 'Paper', to: 'Night' },
    { names: ['RPC', 'Enabled'], from: 'Off', to: 'On' },
    { names: ['Proxy'], from: 'None', to: 'SOCKS' },
    { names: ['Proxy', 'Key'], from: '', to: '••••••' },
  ])
})
