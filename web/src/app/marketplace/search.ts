import type { Listing } from '#src/server/marketplace/listing'
import { localized } from '../i18n/format.ts'

export type Searchable = Pick<Listing, 'id' | 'title' | 'description' | 'categories'>

/** Letters that Unicode does not take apart into a plain one and a mark. */
const PLAIN: Record<string, string> = { ł: 'l', ø: 'o', đ: 'd', ß: 'ss', æ: 'ae', œ: 'oe' }

/** The listings that have every word of `query`, those that have them in their name first. */
export function search<Item extends Searchable>(
  listings: readonly Item[],
  query: string,
  categoryName: (id: string) => string,
): Item[] {
  const words = fold(query).split(/\s+/).filter(Boolean)
  const hasWords = (...texts: string[]): boolean => {
    const text = fold(texts.join(' '))
    return words.every((word) => text.includes(word))
  }
  const isNamed = ({ id, title }: Item): boolean => hasWords(id, title)
  return listings
    .filter(({ id, title, description: { short, long }, categories }) =>
      hasWords(id, title, localized(short), localized(long), ...categories.map(categoryName)),
    )
    .toSorted((a, b) => Number(isNamed(b)) - Number(isNamed(a)) || a.title.localeCompare(b.title))
}

function fold(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .replace(/\P{ASCII}/gu, (letter) => PLAIN[letter] ?? letter)
}
