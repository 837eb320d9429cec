import { t } from './messages.ts'

export interface Device {
  name: string
  icon: string
}

// In both lists the first match counts: most browsers also name those that they descend from.
const BROWSERS = [
  [/\bEdg(e|A|iOS)?\//, 'Edge'],
  [/\bOPR\//, 'Opera'],
  [/\bSamsungBrowser\//, 'Samsung Internet'],
  [/\b(Firefox|FxiOS)\//, 'Firefox'],
  [/(Chrome|CriOS)\//, 'Chrome'],
  [/\bSafari\//, 'Safari'],
] as const

const SYSTEMS = [
  [/\biPhone\b/, 'iPhone', '@tui.smartphone'],
  [/\biPad\b/, 'iPad', '@tui.tablet'],
  [/\bAndroid\b/, 'Android', '@tui.smartphone'],
  [/\bCrOS\b/, 'ChromeOS', '@tui.laptop'],
  [/\bWindows\b/, 'Windows', '@tui.laptop'],
  [/\bMacintosh\b/, 'Mac', '@tui.laptop'],
  [/\bLinux\b/, 'Linux', '@tui.laptop'],
] as const

/** What to call the device that sent this user agent. The command line sends none. */
export function deviceOf(userAgent: string | null): Device {
  const agent = userAgent?.trim() ?? ''
  const [, browser] = BROWSERS.find(([pattern]) => pattern.test(agent)) ?? []
  if (!browser) return { name: agent || t('security.command-line'), icon: '@tui.terminal' }
  const [, system, icon = '@tui.globe'] = SYSTEMS.find(([pattern]) => pattern.test(agent)) ?? []
  return { name: system ? t('security.browser-on', { browser, system }) : browser, icon }
}
