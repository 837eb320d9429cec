const SECRET = { charset: 'a-z,A-Z,0-9', len: 24 }
const HOST = { regex: '[a-z0-9.-]+', description: 'Use small letters, digits, dots and hyphens.' }

const host = { type: 'text', name: 'Host', required: true, patterns: [HOST] }
const port = { type: 'number', name: 'Port', required: true, integer: true, min: 1, max: 65_535 }

/** As a package would send it: what is left out has its usual value. */
export const ACCOUNT_FORM = {
  user: { type: 'text', name: 'User name', required: true, maxLength: 32 },
  password: {
    ...{ type: 'text', name: 'Password', description: 'Your devices sign in with it.' },
    ...{ required: true, masked: true, default: SECRET, generate: SECRET, minLength: 12 },
  },
}

/** It has every type of field. */
export const SETTINGS_FORM = {
  name: { type: 'text', name: 'Device name', required: true, default: 'Attic' },
  id: { type: 'text', name: 'Device ID', default: 'P56IOI7-MZJNU2Y', disabled: 'Made at install.' },
  ignore: { type: 'textarea', name: 'Files to ignore', description: 'One pattern on each line.' },
  rate: {
    ...{ type: 'number', name: 'Upload limit', units: 'KiB/s', integer: true, min: 1 },
    warning: 'A low limit makes large files take very long.',
  },
  color: { type: 'color', name: 'Label color', default: '#0891d1' },
  scan: { type: 'datetime', name: 'Daily scan', inputmode: 'time', default: '03:00' },
  discovery: { type: 'toggle', name: 'Find devices on this network', default: true },
  relays: { type: 'triState', name: 'Use relays', footnote: 'Unless set, each device decides.' },
  order: {
    ...{ type: 'select', name: 'Download first', default: 'small' },
    values: { small: 'Small files', new: 'New files', random: 'Any files' },
  },
  keep: {
    ...{ type: 'multiselect', name: 'Keep in sync', default: ['times'] },
    values: { times: 'Times', owners: 'Owners', modes: 'Permissions' },
  },
  certificate: { type: 'file', name: 'Certificate', extensions: ['.pem'] },
  account: {
    type: 'object',
    name: 'Account',
    description: 'For the web page.',
    spec: ACCOUNT_FORM,
  },
  folders: { type: 'list', name: 'Folders', default: ['Photos', 'Music'], spec: { type: 'text' } },
  peers: {
    ...{ type: 'list', name: 'Devices', default: [{ host: 'laptop.local', port: 22_000 }] },
    spec: { type: 'object', spec: { host, port }, uniqueBy: 'host', displayAs: '{{host}}' },
  },
  proxy: {
    ...{ type: 'union', name: 'Proxy', default: 'none' },
    variants: { none: { name: 'None', spec: {} }, socks: { name: 'SOCKS', spec: { host, port } } },
  },
  revision: { type: 'hidden' },
}
