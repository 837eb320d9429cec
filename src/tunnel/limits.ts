export const MAX_SUBNETS = 16
export const MAX_DEVICES = 1024
export const MAX_FORWARDS = 256
/** Ports in a range that arrives at other numbers, since the firewall lists each of them. */
export const MAX_SHIFTED_PORTS = 500
export const MAX_DNS_SERVERS = 3
/** The prefixes of the largest subnet and of the smallest, which holds one device. */
export const PREFIXES = { shortest: 16, longest: 30 } as const
export const MAX_PORT = 65535
