/** Whether a URL's host name is that of the device itself. */
export function isLoopback(hostname: string): boolean {
  return /^(127(\.\d+){3}|\[::1\]|localhost)$/.test(hostname)
}

/** A URL's host name as the state spells it: without brackets around an IPv6 address. */
export function hostnameOf({ hostname }: Pick<URL, 'hostname'>): string {
  return hostname.replace(/[[\]]/g, '')
}
