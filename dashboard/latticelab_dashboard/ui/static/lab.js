// Shows screens in an element, and turns the user's clicks into commands. The screens come from live.js, which gets
// them from Python, or from precomputed.js, which looks them up in an exported file.

import {keepAttention} from "./attention.js"
import {watchClicker} from "./clicker.js"
import {labelEnds} from "./ends.js"
import {watchInputs} from "./inputs.js"
import {watchLearning, withoutSpoilers} from "./learning.js"
import {fillSlots} from "./morph.js"
import {savePicture} from "./pictures.js"
import {Canvas, frameOf} from "./plot.js"
import {matchSurroundings, plainColour} from "./surroundings.js"
import {Pad} from "./strokes.js"
import {keepSwitches} from "./switches.js"
import {markRepeatedTerms} from "./terms.js"
import {showTips} from "./tips.js"

const BASE_PIXELS = 14, NARROW_PIXELS = 720

// When a pin is removed, the next one moves under the pointer, and the second click of a double click would remove it too.
function ignoreSecondClickOnRemove(root) {
  let hasJustRemoved = false
  root.addEventListener("click", event => {
    if (event.detail > 1 && hasJustRemoved) event.stopPropagation()
    else hasJustRemoved = Boolean(event.target.closest("[data-do=unpin]"))
  }, {capture: true})
}

/**
 * Tell screen readers, for each button that shows or hides something, whether that thing is now shown.
 * @param {HTMLElement} root
 */
function markToggles(root) {
  for (const button of root.querySelectorAll("[data-toggle]")) {
    const {toggle} = button.dataset
    button.ariaExpanded = String(root.classList.contains(`${toggle}-on`) !== (toggle === "folded"))
  }
}

/**
 * Let the figure `key` fill the window, and hide the others. Returns `key`, or "" if the view has no such figure.
 * @param {HTMLElement} root
 * @param {string} key
 */
function enlarge(root, key) {
  const cards = [...root.querySelectorAll(".card")], chosen = cards.find(card => card.dataset.figure === key)
  root.classList.toggle("enlarged", Boolean(chosen))
  for (const card of cards) card.classList.toggle("left-out", Boolean(chosen) && card !== chosen)
  return chosen ? key : ""
}

/**
 * Stop the legends and captions of unfinished figures from shrinking. They are often shorter, so the plots would grow and
 * shrink again at every move of a slider. Call this before the screen changes, and its result afterwards.
 * @param {HTMLElement} root
 */
function keepCaptionHeights(root) {
  const texts = [...root.querySelectorAll(".card :is(.legend, .caption)")], heights = texts.map(each => each.getBoundingClientRect().height)
  return () => texts.forEach((text, index) => {
    text.style.minHeight = text.closest("[data-phase=busy]") ? `${heights[index]}px` : ""
  })
}

export class Lab {
  /**
   * @param {HTMLElement} element
   * @param {Send} command
   * @param {(figure: string) => Promise<void>} untilDrawn waits for a figure to show the user's latest commands
   */
  constructor(element, command, untilDrawn = async () => {}) {
    this.command = command
    this.untilDrawn = untilDrawn
    this.root = element.appendChild(Object.assign(document.createElement("div"), {className: "latticelab", tabIndex: -1}))
    this.root.innerHTML = '<div class="banner" role="alert"></div><div data-slot="root"></div>'
    /** @type {Map<HTMLElement, Canvas>} */
    this.canvases = new Map()
    /** @type {WeakMap<HTMLElement, Pad>} */
    this.pads = new WeakMap()
    /** @type {Slots} */
    this.screen = {}
    this.inputs = watchInputs(this.root, command)
    this.checkTip = showTips(this.root)
    this.showAgain = () => {}
    this.markLearning = watchLearning(this.root, () => this.showAgain())
    ignoreSecondClickOnRemove(this.root)
    this.root.addEventListener("click", event => this.clicked(event.target))
    this.root.addEventListener("transitionend", ({propertyName}) => propertyName === "outline-color" && this.showPlots())
    this.enlarged = ""
    // The font size depends on the window's size, so the plots are redrawn after a resize.
    this.resizing = new ResizeObserver(() => {
      matchSurroundings(this.root)
      this.showPlots()
    })
    this.resizing.observe(this.root)
  }

  // Listen for keys. A page or a file listens on the whole window, and an embed only while it has the focus.
  watchKeys() {
    /** @type {GlobalEventHandlers} */
    const target = this.root.querySelector(".lab.embed") ? this.root : window
    watchClicker(target, this)
    target.addEventListener("keydown", ({key}) => {
      if (key !== "Escape") return
      const hasOtherUse = this.root.querySelector(".menu[open], :is(textarea, [type=text], [data-tip]):focus")
      if (this.enlarged && !hasOtherUse) this.command(["edit", "focus", ""])
      this.closeMenus()
    })
  }

  /**
   * Show a new screen. `isPending` tells whether an edit of a setting is still waiting for its answer.
   * @param {Slots} screen
   * @param {(key: string) => boolean} isPending
   */
  show(screen, isPending = () => false) {
    const isFirst = !this.screen.root, restoreAttention = keepAttention(this.root), restoreHeights = keepCaptionHeights(this.root)
    this.showAgain = () => this.show(screen, isPending)
    this.screen = withoutSpoilers(screen)
    fillSlots(this.root, this.screen)
    restoreHeights()
    if (isFirst && this.root.querySelector(".lab.page")) keepSwitches(this.root)
    this.root.classList.toggle("guessing", this.screen !== screen)
    markRepeatedTerms(this.root)
    this.markLearning()
    this.inputs.sync(isPending)
    markToggles(this.root)
    this.enlarged = enlarge(this.root, screen.focus)
    if (isFirst) this.watchKeys()
    this.showPlots()
    restoreAttention()
    this.checkTip()
  }

  // Show a warning and grey out the figures, or with "" remove the warning. `isFrozen` also disables the controls.
  warn(words, isFrozen = false) {
    this.root.querySelector(".banner").textContent = words
    this.root.classList.toggle("warned", Boolean(words))
    this.root.querySelector("[data-slot=root]").inert = isFrozen
  }

  // Create, update or remove the Bokeh plots, so that they match the screen.
  showPlots() {
    const holders = new Set(this.root.querySelectorAll(".card:not(.left-out) [data-plot]"))
    for (const [holder, canvas] of this.canvases) {
      if (holders.has(holder)) continue
      this.canvases.delete(holder)
      canvas.remove()
    }
    for (const holder of holders) this.showPlot(holder)
  }

  showPlot(holder) {
    const {plot: name, hand} = holder.dataset, text = this.screen[`plot ${name}`], style = getComputedStyle(holder)
    if (!style.fontSize) return  // not yet in the document
    if (this.pads.get(holder)?.isBusy) return
    const zoom = Math.round(10 * Number(style.getPropertyValue("--zoom")) * parseFloat(style.fontSize) / BASE_PIXELS) / 10
    const markerZoom = Number(style.getPropertyValue("--marker-zoom"))
    const look = {zoom, markerZoom, ink: plainColour(style.color), hand, isNarrow: this.root.clientWidth < NARROW_PIXELS}
    let canvas = this.canvases.get(holder)
    const spec = canvas?.text === text ? canvas.spec : JSON.parse(text)
    if (canvas?.frame !== frameOf(spec, look)) {
      canvas?.remove()
      this.canvases.set(holder, canvas = new Canvas(name, spec, look, this.command))
      holder.replaceChildren()
      labelEnds(holder, canvas)  // reserves room for the curves' labels before the first paint
      const onPaint = () => this.canvases.get(holder) === canvas && labelEnds(holder, canvas)
      canvas.mount(holder.appendChild(document.createElement("div")), onPaint)
      this.pads.set(holder, hand === "drag" && spec.handles ? new Pad(holder, canvas, this) : undefined)
    } else if (canvas.text !== text) {
      canvas.show(spec)
      this.pads.get(holder)?.paint()
    }
    canvas.text = text
  }

  closeMenus(spared) {
    for (const menu of /** @type {NodeListOf<HTMLDetailsElement>} */ (this.root.querySelectorAll(".menu[open]"))) {
      if (menu === spared) continue
      if (menu.matches(":focus-within")) menu.querySelector("summary").focus()
      menu.open = false
    }
  }

  clicked(target) {
    this.closeMenus(target.closest("summary")?.parentElement)
    const button = target.closest("[data-do], [data-toggle], [data-enlarge]")
    if (!button) return
    const {do: name, value, toggle, enlarge: figure} = button.dataset
    if (figure) return this.command(["edit", "focus", figure === this.enlarged ? "" : figure])
    if (toggle) {
      this.root.classList.toggle(`${toggle}-on`)
      return markToggles(this.root)
    }
    if (button.closest(".tools")) this.root.classList.remove("tools-on")
    if (name === "save") this.save(value, button.dataset.format)
    else if (name === "skip-to-main") this.root.querySelector(".main").focus()
    else if (name === "unzoom") this.canvases.get(button.previousElementSibling).plot.reset.emit()
    else this.command(value === undefined ? [name] : [name, value])
  }

  async save(figure, format) {
    await this.untilDrawn(figure)
    if (this.screen[`origin ${figure}`]) savePicture(this.screen, figure, format)  // in an exported file
    else this.command(["save", figure, format])
  }

  remove() {
    this.resizing.disconnect()
    for (const canvas of this.canvases.values()) canvas.remove()
    this.canvases.clear()
  }
}
