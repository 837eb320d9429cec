/** Long enough for the browser to have begun reading it. */
const URL_LIFETIME = 60_000

/** Offers the parts as one file. Android adds `.txt` to any name whose `type` is plain text. */
export function download(name: string, parts: BlobPart[], type = 'text/plain'): void {
  const link = document.createElement('a')
  link.href = URL.createObjectURL(new Blob(parts, { type }))
  link.download = name
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), URL_LIFETIME)
}
