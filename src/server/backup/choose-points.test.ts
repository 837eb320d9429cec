import { expect, test } from 'vitest'
import { choosePoints, type Choice } from './choose-points.ts'

/** Newest first, each as `point server service`. */
function choose(rows: string[], choice: Partial<Choice> = {}): string[] {
  const points = rows.map((row) => {
    const [id = '', server = '', service] = row.split(' ')
    return {
      ...{ id, time: '', schedule: null, files: 0, bytes: 0 },
      server: { id: server, name: `Name of ${server}` },
      service: service ? { id: service, title: service, version: '1:0' } : null,
    }
  })
  return choosePoints(points, { targetId: 'drive', ...choice }, 'me').map(({ id }) => id)
}

const OWN = ['a1 me web', 'a2 me db', 'b1 me web', 'c1 other web']

test('takes the newest point of each of this server’s services', () => {
  expect(choose(OWN)).toEqual(['a1', 'a2'])
  expect(choose(OWN, { ids: ['db'] })).toEqual(['a2'])
  expect(choose(OWN, { serverId: 'other' })).toEqual(['c1'])
})

test('takes the old server’s, though the new one has saved its empty settings', () => {
  expect(choose(['a1 me', 'b1 old web'])).toEqual(['b1'])
  expect(choose(['b1 old', 'b2 old'])).toEqual(['b1'])
})

test('takes a point by the beginning of its id', () => {
  expect(choose(OWN, { pointId: 'b' })).toEqual(['b1'])
})

test.each([
  [OWN, { pointId: 'a' }, 'exactly one'],
  [OWN, { pointId: 'b1', ids: ['db'] }, 'exactly one'],
  [OWN, { pointId: 'b1', ids: ['web', 'db'] }, 'holds one service'],
  [OWN, { ids: ['web', 'mail'] }, 'no restore point of mail'],
  [[], {}, 'no restore point to restore'],
  [['a1 x web', 'a2 y web'], {}, 'y  Name of y'],
])('refuses %j with %j', (rows, choice, cause) => {
  expect(() => choose(rows, choice)).toThrow(cause)
})
