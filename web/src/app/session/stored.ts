/** A value that this browser keeps for this server. Where storage is forbidden, it keeps nothing. */
export class Stored {
  readonly key: string

  constructor(name: string) {
    this.key = `croft.${name}`
  }

  get(): string | null {
    try {
      return localStorage.getItem(this.key)
    } catch {
      return null
    }
  }

  set(value: string | null): void {
    try {
      if (value === null) localStorage.removeItem(this.key)
      else localStorage.setItem(this.key, value)
    } catch {
      // The value then lasts as long as the page.
    }
  }
}
