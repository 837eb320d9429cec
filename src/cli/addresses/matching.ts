import { socketOf } from '../../package/abi/switches.ts'

interface Row {
  url: string
  address: { hostname: string; port: number | null }
}

/** The rows that a URL or `name:port` means. A bare name or IP address means all its ports. */
export function matching<T extends Row>(rows: T[], text: string): T[] {
  const wanted = plain(text)
  const spellings: ((row: Row) => string)[] = [
    ({ url }) => url,
    ({ url }) => /^[^/]*\/\/[^/?#]*/.exec(url)?.[0] ?? url,
    ({ url, address }) =>
      `${url.split('//')[0] ?? ''}//${socketOf(address.hostname, address.port)}`,
    ({ address }) => socketOf(address.hostname, address.port),
    ({ address }) => address.hostname,
    ({ address }) => `[${address.hostname}]`,
  ]
  return rows.filter((row) => spellings.some((spell) => plain(spell(row)) === wanted))
}

function plain(text: string): string {
  return text.trim().toLowerCase().replace(/[./]$/, '')
}
