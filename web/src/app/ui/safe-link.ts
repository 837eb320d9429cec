const SAFE_SCHEMES = ['https:', 'http:', 'mailto:']

/** `url` as a browser reads it, if it is absolute and following it can do no more than leave. */
export function safeLink(url: string | null): string | null {
  const parsed = URL.parse(url ?? '')
  return parsed && SAFE_SCHEMES.includes(parsed.protocol) ? parsed.href : null
}

/** Whether `url` holds an image itself, and so asks nobody for it. */
export function isImage(url: string): boolean {
  return /^data:image\/[\w.+-]+[;,]/.test(url)
}
