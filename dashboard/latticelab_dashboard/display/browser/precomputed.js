// Screens from a table that export/html.py has computed beforehand.

import {Lab} from "./lab.js"

export function unpacked(text) {
  const packed = Uint8Array.from(atob(text), letter => letter.charCodeAt(0))
  return new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"))).json()
}

export class PrecomputedLab {
  /**
   * @param {HTMLElement} element
   * @param {any} table
   * @param {(place: URLSearchParams, hasMoved: boolean) => void} edited hears of each edit, and whether it leads to another place
   */
  constructor(element, table, edited = () => {}) {
    this.table = table
    this.edited = edited
    this.view = table.opening
    this.chosen = {}
    this.focus = ""
    this.isAtStart = true
    this.lab = new Lab(element, command => {
      const [name, key, value] = /** @type {Command} */ (command)  // a file has no uploads
      if (name === "edit") this.edit(key, value)
    })
  }

  get screen() {
    return this.table.views[this.view].screens[Object.values(this.chosen).join("|")]
  }

  // A place names a view, its controls' values and an enlarged figure. What it lacks, or the table does, is as at the start.
  open(place = new URLSearchParams()) {
    const {opening, views} = this.table
    this.view = Object.hasOwn(views, place.get("view")) ? place.get("view") : opening
    const {start} = views[this.view]
    this.chosen = Object.fromEntries(Object.keys(start).map(key => [key, place.get(key) ?? start[key]]))
    if (!this.screen) this.chosen = {...start}
    this.isAtStart = !Object.keys(start).some(key => place.has(key))
    this.focus = place.get("focus") ?? (place.has("view") ? "" : this.table.pieces[this.screen.focus])
    this.show()
  }

  edit(key, value) {
    const hasMoved = key === "view" && value !== this.view
    if (hasMoved) {
      this.open(new URLSearchParams({view: value}))
    } else if (key === "focus") {
      this.focus = value
      this.show()
    } else if (key !== "view") {
      this.chosen[key] = value
      this.isAtStart = false
      this.show()
    }
    this.edited(this.placeWith(this.isAtStart ? {} : this.chosen), hasMoved || key === "focus")
  }

  placeWith(controls) {
    return new URLSearchParams({view: this.view, ...controls, ...(this.focus ? {focus: this.focus} : {})})
  }

  show() {
    const slots = Object.entries(this.screen).map(([name, index]) => [name, this.table.pieces[index]])
    const shown = Object.fromEntries(slots.filter(([name]) => this.isAtStart || name !== "before guess"))
    this.lab.show({...shown, focus: this.focus})
    this.lab.root.dataset.drawn = String(this.placeWith(this.chosen))
  }
}
