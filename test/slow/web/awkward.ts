import { inlinePackage } from '../../support/fixtures.ts'

const text = (name: string, more = {}) => ({ type: 'text', name, required: true, ...more })
const matching = (regex: string) => text('Text', { patterns: [{ regex, description: 'No match' }] })

function nested(levels: number): object {
  return levels === 0 ? {} : { inner: { type: 'object', name: 'Inner', spec: nested(levels - 1) } }
}

const many = (count: number) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, n) => [`f${n}`, text('Text', { default: 'a' })]),
  )

const FORMS = {
  malformed: { field: { type: 'text', name: ['Text'] } },
  'bad-pattern': { field: matching('(') },
  'slow-pattern': { field: matching('(a+)+b') },
  deep: nested(20),
  large: many(5000),
  refuses: {
    // More fields than appear in one frame come before the one that is refused.
    outer: {
      type: 'object',
      name: 'Outer',
      spec: { ...many(70), name: text('Name', { default: 'taken' }) },
    },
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
