// Texts that the browser keeps under one name. Where storage is forbidden or none is given, they last as long as the page.

export class Memory {
  /** @param {"sessionStorage" | "localStorage" | null} storage */
  constructor(storage, name) {
    this.storage = storage
    this.name = name
    /** @type {Record<string, string>} */
    this.entries = {}
  }

  read() {
    try {
      Object.assign(this.entries, JSON.parse(globalThis[this.storage]?.getItem(this.name) ?? "{}"))
    } catch { /* nothing is remembered */ }
    return this.entries
  }

  write(key, value) {
    if (this.read()[key] === value) return
    this.entries[key] = value
    try {
      globalThis[this.storage]?.setItem(this.name, JSON.stringify(this.entries))
    } catch { /* it is still remembered here */ }
  }
}
