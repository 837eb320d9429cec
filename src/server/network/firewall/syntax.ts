/** Rules by the name of their chain. A base chain's first line declares its hook. */
export type Chains = Record<string, string[]>

export function renderEach(chains: Chains): string {
  return Object.entries(chains)
    .map(([name, rules]) => `chain ${name} {\n${rules.map((rule) => `  ${rule}\n`).join('')}}\n`)
    .join('')
}

/** No rule for no elements, since nftables has no empty literal set. */
export function anyOf(match: string, elements: readonly string[], verdict: string): string[] {
  return elements.length === 0 ? [] : [`${match} ${setOf(elements)} ${verdict}`]
}

export function setOf(elements: readonly string[]): string {
  return `{ ${[...new Set(elements)].join(', ')} }`
}

export function spanOf(first: number, count: number): string {
  return count === 1 ? String(first) : `${first}-${first + count - 1}`
}

export function quoted(name: string): string {
  return `"${name}"`
}
