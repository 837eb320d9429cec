import type { CopyRequest } from './protocol.ts'

/** A copy that lacks one of these leaves something out, or changes it, which a link cannot. */
const FAITHFUL = {
  r: '--recursive',
  l: '--links',
  p: '--perms',
  t: '--times',
  g: '--group',
  o: '--owner',
  A: '--acls',
  X: '--xattrs',
  H: '--hard-links',
}

/** These say how to get there, and not what the result is. */
const INCIDENTAL =
  /^--(partial|inplace|sparse|numeric-ids|delay-updates|no-inc-recursive|(timeout|info|modify-window)=.*)$/

/** The copy that an SDK asks for with these arguments, or null for any other use of rsync. */
export function parseCopy(args: readonly string[]): CopyRequest | null {
  const words = args.flatMap(spelledOut)
  const [from, to, ...more] = words.filter((word) => !word.startsWith('-'))
  if (!from?.startsWith('/') || !from.endsWith('/') || !to?.startsWith('/')) return null

  const copy: CopyRequest = { from, to, exclude: [], delete: false }
  const missing = new Set(Object.values(FAITHFUL))
  for (const option of words.filter((word) => word.startsWith('-'))) {
    if (Object.values(FAITHFUL).includes(option)) missing.delete(option)
    else if (option.startsWith('--exclude=')) copy.exclude.push(option.slice('--exclude='.length))
    else if (option === '--delete' || option === '--delete-after') copy.delete = true
    else if (!INCIDENTAL.test(option)) return null
  }
  return missing.size === 0 && more.length === 0 ? copy : null
}

function spelledOut(word: string): string[] {
  if (!/^-\w+$/.test(word)) return [word]
  const names: Record<string, string> = FAITHFUL
  return Array.from(word.slice(1), (letter) => names[letter] ?? `-${letter}`)
}
