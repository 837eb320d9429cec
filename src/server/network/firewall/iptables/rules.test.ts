import { expect, test } from 'vitest'
import { commandsFor } from './rules.ts'

const LINKS = { local: [], routed: ['croftabcdef-+'] }
const ENDING = '-m comment --comment croft-abcdef -j ACCEPT'
const OURS = ['-i', '-o'].map((side) => `-A FORWARD ${side} croftabcdef-+ ${ENDING}`)
const REMOVALS = OURS.map((rule) => rule.replace('-A', '-D'))
const DOCKER = ['-A FORWARD -j DOCKER-USER', '-A FORWARD -i docker0 -o docker0 -j DROP']
const UFW = ['before-forward', 'after-forward', 'after-logging-forward', 'reject-forward'].map(
  (chain) => `-A FORWARD -j ufw-${chain}`,
)

const insertedAt = (position: number) => [
  `-I FORWARD ${position} -i croftabcdef-+ ${ENDING}`,
  `-I FORWARD ${position + 1} -o croftabcdef-+ ${ENDING}`,
]

const listing = (policy: string, rules: string[]) =>
  ['-P INPUT DROP', `-P FORWARD ${policy}`, '-P OUTPUT ACCEPT', ...rules, ''].join('\n')

test.each([
  ['leaves a policy that accepts alone', 'ACCEPT', DOCKER, []],
  ['comes after Docker’s rules', 'DROP', DOCKER, insertedAt(3)],
  ['comes after the owner’s rules in ufw, and before its log', 'DROP', UFW, insertedAt(3)],
  ['comes before a last rule that rejects all', 'ACCEPT', ['-A FORWARD -j REJECT'], insertedAt(1)],
  ['changes nothing that is in place', 'DROP', [...DOCKER, ...OURS], []],
  ['does not vie for the last place', 'DROP', [...OURS, ...DOCKER], []],
  ['keeps its rules while ufw reloads', 'ACCEPT', UFW.toSpliced(2, 0, ...OURS), []],
  [
    'makes way for a ufw that came later',
    'DROP',
    [...OURS, ...UFW],
    [...REMOVALS, ...insertedAt(3)],
  ],
  ['mends half a pair', 'DROP', OURS.slice(0, 1), [REMOVALS[0], ...insertedAt(1)]],
])('%s', (_, policy, rules, expected) => {
  expect(commandsFor(listing(policy, rules), 'croft-abcdef', LINKS)).toEqual(expected)
})

test('removes its own rules, and not those of a second server', () => {
  const theirs = OURS.map((rule) => rule.replaceAll('abcdef', '123456'))
  const none = { local: [], routed: [] }
  expect(commandsFor(listing('DROP', [...OURS, ...theirs]), 'croft-abcdef', none)).toEqual(REMOVALS)
})
