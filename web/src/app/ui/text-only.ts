import { Sanitizer, SecurityContext } from '@angular/core'
import { isImage, safeLink } from './safe-link.ts'

/**
 * Replaces Angular's sanitizer, which lets harmless markup through. Taiga writes the labels and
 * texts of dialogs, hints and errors as HTML, and many of ours come from packages. With this, any
 * string that is bound as HTML shows as the text that it is.
 */
export class TextOnly extends Sanitizer {
  sanitize(context: SecurityContext, value: unknown): string | null {
    const text = typeof value === 'string' || typeof value === 'number' ? String(value) : ''
    if (context === SecurityContext.HTML) {
      return text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`)
    }
    if (context !== SecurityContext.URL) return null
    return isOwn(text) || isImage(text) ? text : safeLink(text)
  }
}

function isOwn(url: string): boolean {
  return URL.parse(url, location.href)?.origin === location.origin
}
