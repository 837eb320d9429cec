export const PLATFORMS = [
  { id: 'windows', name: 'Windows' },
  { id: 'macos', name: 'macOS' },
  { id: 'linux', name: 'Linux' },
  { id: 'ios', name: 'iOS' },
  { id: 'android', name: 'Android' },
  { id: 'firefox', name: 'Firefox' },
] as const

export type Platform = (typeof PLATFORMS)[number]['id']

/** An iPad calls itself a Mac, and Firefox on Linux has a store of its own. */
export function platformOf(device: { userAgent: string; maxTouchPoints: number }): Platform {
  const { userAgent, maxTouchPoints } = device
  if (userAgent.includes('Android')) return 'android'
  if (/iPhone|iPad/.test(userAgent)) return 'ios'
  if (userAgent.includes('Macintosh')) return maxTouchPoints > 1 ? 'ios' : 'macos'
  if (userAgent.includes('Windows')) return 'windows'
  return userAgent.includes('Firefox') ? 'firefox' : 'linux'
}
