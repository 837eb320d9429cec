/** WireGuard's apps name the link after the file, and refuse a name that a link cannot have. */
const MAX_LINK_NAME = 15

export function configFileName(deviceName: string): string {
  const words = deviceName
    .normalize('NFKD')
    .replace(/[\p{M}'’]/gu, '')
    .toLowerCase()
    .match(/[a-z\d]+/g)
  const stem = words?.join('-').slice(0, MAX_LINK_NAME).replace(/-$/, '')
  return `${stem ?? 'tunnel'}.conf`
}
