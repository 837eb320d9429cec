import { onLink } from './on-link.ts'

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

export const isPrivateAddress = onLink([...PRIVATE_IPV4, ...PRIVATE_IPV6])
