/** Links by name. As in iptables, a final `+` stands for any ending. */
export interface OwnLinks {
  /** What they exchange with the machine itself is let through. */
  local: readonly string[]
  /** What the machine forwards from and to them is let through. */
  routed: readonly string[]
}

type Hook = 'INPUT' | 'FORWARD' | 'OUTPUT'

/** Where a chain gives up on a packet. With ufw, that begins by logging it as blocked. */
const LAST_WORD = /^-A \w+ -j (DROP|REJECT|ufw6?-after-logging-)/
const REFUSES_ALL = /^-A \w+ -j (DROP|REJECT)/
const OWNERS_UFW_RULES = /^-A \w+ -j ufw6?-before-(input|forward|output)$/

/** Whether a chain turns away what no rule has accepted. `listing` is that of `iptables -S`. */
export function dropsByDefault(listing: string, hook: Hook): boolean {
  const lines = listing.split('\n')
  return (
    lines.includes(`-P ${hook} DROP`) ||
    lines.some((line) => line.startsWith(`-A ${hook} `) && REFUSES_ALL.test(line))
  )
}

/**
 * The commands that leave the filter table with the accept rules for `links`, and with no other
 * that bears `mark`. They go into the built-in chains, whose rules Docker and ufw leave alone, and
 * after all that the owner has written: they overrule the policy, and never a rule.
 */
export function commandsFor(listing: string, mark: string, links: OwnLinks): string[] {
  const matches: [Hook, string[]][] = [
    ['INPUT', links.local.map((link) => `-i ${link}`)],
    ['FORWARD', links.routed.flatMap((link) => [`-i ${link}`, `-o ${link}`])],
    ['OUTPUT', links.local.map((link) => `-o ${link}`)],
  ]
  const ending = ` -m comment --comment ${mark} -j ACCEPT`
  const isOurs = (rule: string): boolean => rule.replaceAll('"', '').endsWith(ending)

  return matches.flatMap(([hook, wanted]) => {
    const rules = listing.split('\n').filter((line) => line.startsWith(`-A ${hook} `))
    const present = rules.filter(isOurs)
    // Rules that are there stay while the policy accepts, as it does during `ufw reload`.
    if (present.length === 0 && !dropsByDefault(listing, hook)) return []

    const isComplete =
      present.length === wanted.length &&
      wanted.every((match) => present.some((rule) => rule.startsWith(`-A ${hook} ${match} `)))
    const isInPlace =
      rules.findLastIndex(isOurs) < placeIn(rules) &&
      rules.findIndex(isOurs) > rules.findIndex((rule) => OWNERS_UFW_RULES.test(rule))
    if (isComplete && isInPlace) return []

    const position = placeIn(rules.filter((rule) => !isOurs(rule))) + 1
    return [
      ...present.map((rule) => rule.replace('-A', '-D')),
      ...wanted.map((match, index) => `-I ${hook} ${position + index} ${match}${ending}`),
    ]
  })
}

function placeIn(rules: string[]): number {
  const index = rules.findIndex((rule) => LAST_WORD.test(rule))
  return index === -1 ? rules.length : index
}
