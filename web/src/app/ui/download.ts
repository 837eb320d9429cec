/** Long enough for the browser to have begun reading it. */
const URL_LIFETIME = 60_000

/** Offers the parts as one text file. */
export function download(name: string, parts: BlobPart[]): void {
  const link = document.createElement('a')
  link.href = URL.createObjectURL(new Blob(parts, { type: 'text/plain' }))
  link.download = name
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), URL_LIFETIME)
}
