import { expect, it } from 'vitest'
import { search } from './search.ts'

const listing = (id: string, title: string, short: string, category = 'tools') => ({
  id,
  title,
  description: { short, long: '' },
  categories: [category],
})

const LISTINGS = [
  listing('cafe', 'Café', 'Orders for the Straße'),
  listing('boat', 'Łódź', 'A map'),
  listing('agenda', 'Agenda', 'Meet at the cafe (soon)', 'time'),
]

it.each([
  ['', ['agenda', 'cafe', 'boat']],
  ['  CAFÉ ', ['cafe', 'agenda']],
  ['lodz', ['boat']],
  ['strasse', ['cafe']],
  ['cafe orders', ['cafe']],
  ['productivite', ['agenda']],
  ['(soon', ['agenda']],
  ['.*', []],
])('finds %j', (query, ids) => {
  const found = search(LISTINGS, query, (id) => (id === 'time' ? 'Productivité' : 'Tools'))
  expect(found.map(({ id }) => id)).toEqual(ids)
})
