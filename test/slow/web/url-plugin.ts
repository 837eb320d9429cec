import { inlinePackage } from '../../support/fixtures.ts'

/** Gives any port the address `abc.onion`, by hidden actions as Tor's. It has a range of its own. */
export function urlPlugin(): Promise<string> {
  const code = `const usual = { description: '', visibility: 'hidden', allowedStatuses: 'any', hasInput: true }
exports.init = async ({ effects }) => {
  await effects.action.export({ id: 'add', metadata: { ...usual, name: 'New onion' } })
  await effects.action.export({ id: 'drop', metadata: { ...usual, name: 'Drop onion' } })
  await effects.plugin.url.register({ tableAction: 'add' })
  await effects.bindRange({ id: 'main', internalStartPort: 7000, externalStartPort: 7000, numberOfPorts: 3 })
  await effects.exportRangeServiceInterface({ hostId: 'main', internalStartPort: 7000, id: 'relay', name: 'Relay', description: '', scheme: null })
}
const spec = { urlPluginMetadata: { type: 'hidden' } }
exports.actions.get = (id) => ({
  getInput: async ({ effects }) => ({ eventId: effects.eventId, spec, value: null }),
  run: async ({ effects, input: { urlPluginMetadata: given } }) => {
    if (id === 'drop' && given.hostname === 'abc.onion') await effects.plugin.url.clearUrls({ except: [] })
    if (id !== 'add') return
    const hostnameInfo = { ...given, ssl: false, public: true, hostname: 'abc.onion', port: 80 }
    await effects.plugin.url.exportUrl({ hostnameInfo, removeAction: 'drop' })
  },
})`
  return inlinePackage({ id: 'onion', code, manifest: { title: 'Onion', plugins: ['url-v0'] } })
}
