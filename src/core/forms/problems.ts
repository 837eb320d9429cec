import { isList, valueAt } from './json.ts'
import type { Problem } from './validate.ts'

const MAX_PROBLEMS = 50
/** Of one problem as JSON. */
const MAX_LENGTH = 4096

/** The first well-formed problems in a list that came from a package. */
export function readProblems(json: unknown): Problem[] {
  if (!isList(json)) return []
  return json.slice(0, MAX_PROBLEMS).flatMap((item) => {
    const path = valueAt(item, 'path')
    const message = valueAt(item, 'message')
    if (typeof message !== 'string' || !isList(path) || !path.every(isStep)) return []
    const problem = { path, message }
    return JSON.stringify(problem).length > MAX_LENGTH ? [] : [problem]
  })
}

function isStep(step: unknown): step is string | number {
  return typeof step === 'string' || typeof step === 'number'
}
