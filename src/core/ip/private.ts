import { BlockList, isIPv4 } from 'node:net'

/** What no router on the internet carries. Tailscale and the carriers' NAT use 100.64.0.0/10. */
export const PRIVATE_IPV4 = [
  '10.0.0.0/8',
  '100.64.0.0/10',
  '127.0.0.0/8',
  '169.254.0.0/16',
  '172.16.0.0/12',
  '192.168.0.0/16',
]
export const PRIVATE_IPV6 = ['::1/128', 'fc00::/7', 'fe80::/10']

const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIPv4(address) ? 'ipv4' : 'ipv6')

const PRIVATE = new BlockList()
for (const range of [...PRIVATE_IPV4, ...PRIVATE_IPV6]) {
  const [address = '', prefix] = range.split('/')
  PRIVATE.addSubnet(address, Number(prefix), familyOf(address))
}

export function isPrivateAddress(address: string): boolean {
  return PRIVATE.check(address, familyOf(address))
}
