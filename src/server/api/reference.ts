import { z } from 'zod'
import type { MethodOn } from './method.ts'

type Schema = z.core.JSONSchema._JSONSchema

/** Deeper levels are for the types of `croft/client`; in a table they would bury the rest. */
const MAX_LEVELS = 3

/** The method reference as Markdown: one table for each first word of a name. */
export function methodReference(methods: readonly MethodOn<never>[]): string {
  const groups = Map.groupBy(methods, ({ name }) => /^([^.]+)\./.exec(name)?.[1] ?? 'server')
  const header = '| Method | Scope | Parameters | Result | Description |\n|---|---|---|---|---|'
  return [...groups]
    .toSorted(([a], [b]) => a.localeCompare(b, 'en'))
    .map(([group, members]) => `### ${group}\n\n${header}\n${members.map(row).join('\n')}`)
    .join('\n\n')
}

function row({ name, scope, input, output, description }: MethodOn<never>): string {
  const cells = [`\`${name}\``, scope, cell(input, 'input'), cell(output, 'output'), description]
  return `| ${cells.map((text) => text.replaceAll('|', '\\|')).join(' | ')} |`
}

function cell(schema: z.ZodType, io: 'input' | 'output'): string {
  const type = notation(z.toJSONSchema(schema, { io, unrepresentable: 'any' }), MAX_LEVELS)
  return type === '{}' || type === 'null' ? '' : `\`${type}\``
}

/** A schema as a TypeScript type. */
function notation(schema: Schema | undefined, levels: number): string {
  if (typeof schema !== 'object') return 'unknown'
  const literals = schema.const === undefined ? schema.enum : [schema.const]
  if (literals) return literals.map((value) => JSON.stringify(value)).join(' | ')
  const choices = choicesOf(schema)
  if (choices) return [...new Set(choices.map((choice) => notation(choice, levels)))].join(' | ')
  if (schema.type === 'object') return levels === 0 ? 'object' : objectNotation(schema, levels - 1)
  if (schema.type === 'array') {
    const item = notation([schema.items].flat().find(Boolean) ?? schema.prefixItems?.[0], levels)
    return item.includes(' | ') && !item.startsWith('{') ? `(${item})[]` : `${item}[]`
  }
  return schema.type === 'integer' ? 'number' : String(schema.type ?? 'unknown')
}

function objectNotation(schema: z.core.JSONSchema.JSONSchema, levels: number): string {
  if (!schema.properties) return `{[key]: ${notation(schema.additionalProperties, levels)}}`
  const members = Object.entries(schema.properties).map(([key, member]) => {
    const type = notation(member, levels)
    return schema.required?.includes(key)
      ? `${key}: ${type}`
      : `${key}?: ${type.replace(/ \| null$/, '')}`
  })
  return `{${members.join(', ')}}`
}

function choicesOf(schema: z.core.JSONSchema.JSONSchema): Schema[] | undefined {
  if (Array.isArray(schema.type)) return schema.type.map((type) => ({ ...schema, type }))
  return schema.anyOf ?? schema.oneOf
}
