import { t } from './messages.ts'

/** Of a device or a subnet. The tunnel checks the rest. */
export function nameOf(text: string): string {
  if (text.trim() === '') throw new Error(t('tunnel.name-missing'))
  return text.trim()
}
