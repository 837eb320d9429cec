import { inlinePackage } from '../support/fixtures.ts'

const text = (name: string, more = {}) => ({ type: 'text', name, required: true, ...more })
const matching = (regex: string) => text('Text', { patterns: [{ regex, description: 'No match' }] })

function nested(levels: number): object {
  return levels === 0 ? {} : { inner: { type: 'object', name: 'Inner', spec: nested(levels - 1) } }
}

const FORMS = {
  malformed: { field: { type: 'text', name: ['Text'] } },
  'bad-pattern': { field: matching('(') },
  'slow-pattern': { field: matching('(a+)+b') },
  deep: nested(20),
  large: Object.fromEntries(Array.from({ length: 5000 }, (_, n) => [`f${n}`, text('Text')])),
  refuses: {
    outer: { type: 'object', name: 'Outer', spec: { name: text('Name', { default: 'taken' }) } },
  },
}

/** A package whose forms no SDK would make. Each action refuses its input, as Croft's SDK does. */
export function awkwardPackage(): Promise<string> {
  const code = `const forms = ${JSON.stringify(FORMS)}
const usual = { description: '', visibility: 'enabled', allowedStatuses: 'any', hasInput: true }
exports.init = async ({ effects }) => {
  for (const id in forms) await effects.action.export({ id, metadata: { ...usual, name: id } })
}
const problems = [{ path: ['outer', 'name'], message: 'Somebody has that name.' }]
exports.actions = {
  get: (id) => ({
    getInput: async ({ effects }) => ({ eventId: effects.eventId, spec: forms[id], value: null }),
    run: async () => {
      throw Object.assign(new Error('The input is not valid'), { info: { problems } })
    },
  }),
}`
  return inlinePackage({ id: 'awkward', code })
}
