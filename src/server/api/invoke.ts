import type { z } from 'zod'
import { de, en, es, fr, pl } from 'zod/locales'
import { CroftError } from '../../core/error.ts'
import { currentLocale, languageOf, type Language } from '../../core/i18n/locale.ts'
import { includesScope, type Call, type Caller } from './call.ts'
import { excerpt, ProtocolError } from './failure.ts'
import { t } from './messages.ts'
import type { MethodOn } from './method.ts'

const ZOD_LOCALES = { de, en, es, fr, pl } satisfies Record<Language, unknown>
const MAX_ISSUES = 5

export type MethodTable<Parts> = ReadonlyMap<string, MethodOn<Parts>>

export function methodTable<Parts>(methods: readonly MethodOn<Parts>[]): MethodTable<Parts> {
  const table = new Map<string, MethodOn<Parts>>()
  for (const method of methods) {
    if (table.has(method.name)) throw new Error(`The method ${method.name} is declared twice`)
    table.set(method.name, method)
  }
  return table
}

/** The one way into a method: the caller's scope is checked first, and then the parameters. */
export async function invoke<Parts>(
  { table, features }: { table: MethodTable<Parts>; features: Parts },
  name: string,
  params: unknown,
  call: Call,
): Promise<unknown> {
  const method = table.get(name)
  if (!method) {
    throw new ProtocolError('Method not found', t('api.no-such-method', { method: excerpt(name) }))
  }
  authorize(method, call.caller)
  return (await method.run(features, validate(method, params), call)) ?? null
}

function authorize({ name, scope }: MethodOn<never>, caller: Caller): void {
  if (includesScope(caller.scope, scope)) return
  const message =
    scope === 'local'
      ? t('api.local-only', { method: name })
      : caller.scope === 'public'
        ? t('api.sign-in')
        : t('api.scope-too-low', { method: name, scope })
  throw new CroftError('Authorization', message, { info: { scope } })
}

function validate(method: MethodOn<never>, params: unknown): unknown {
  const { localeError } = ZOD_LOCALES[languageOf(currentLocale()) as Language]()
  const parsed = method.input.safeParse(params, { error: localeError })
  if (parsed.success) return parsed.data
  const issues = parsed.error.issues.slice(0, MAX_ISSUES).map(describe)
  const problems = issues.map(({ path, message }) => (path ? `${path}: ${message}` : message))
  const message = t('api.invalid-params', { method: method.name, problems: problems.join('; ') })
  throw new ProtocolError('Invalid params', message, { issues })
}

function describe({ path, message }: z.core.$ZodIssue): { path: string; message: string } {
  return { path: excerpt(path.map(String).join('.')), message: excerpt(message, 300) }
}
