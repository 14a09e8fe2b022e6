// Shows screens in an element, and reports the user's commands. Where the screens come from is not its concern.

import {watchInputs} from "./inputs.js"
import {watchLearning, withoutSpoilers} from "./learning.js"
import {fillSlots} from "./morph.js"
import {Canvas, frameOf} from "./plot.js"
import {savePicture} from "./saving.js"
import {showTips} from "./tips.js"

const BASE_PIXELS = 14, NARROW_PIXELS = 720

const pixel = document.createElement("canvas").getContext("2d", {willReadFrequently: true})

// Bokeh cannot read the form in which browsers report a mixed colour.
function plainColour(colour) {
  pixel.clearRect(0, 0, 1, 1)
  pixel.fillStyle = colour
  pixel.fillRect(0, 0, 1, 1)
  return `rgb(${pixel.getImageData(0, 0, 1, 1).data.slice(0, 3)})`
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
    /** @type {Slots} */
    this.screen = {}
    this.inputs = watchInputs(this.root, command)
    this.checkTip = showTips(this.root)
    this.showAgain = () => {}
    this.markLearning = watchLearning(this.root, () => this.showAgain())
    this.root.addEventListener("click", event => this.clicked(event.target))
    this.root.addEventListener("keydown", ({key}) => key === "Escape" && this.closeMenus())
    // The size of the type follows the window's.
    this.resizing = new ResizeObserver(() => this.showPlots())
    this.resizing.observe(this.root)
  }

  /**
   * @param {Slots} screen
   * @param {(key: string) => boolean} isPending
   */
  show(screen, isPending = () => false) {
    const main = () => this.root.querySelector(".main"), view = main()?.dataset.view
    this.showAgain = () => this.show(screen, isPending)
    this.screen = withoutSpoilers(screen)
    fillSlots(this.root, this.screen)
    this.markLearning()
    this.inputs.sync(isPending)
    if (main().dataset.view !== view) main().scrollTop = 0
    this.showPlots()
    this.checkTip()
  }

  // Figures that may be wrong are greyed, under a sentence that says why.
  warn(words, isFrozen = false) {
    this.root.querySelector(".banner").textContent = words
    this.root.classList.toggle("warned", Boolean(words))
    this.root.querySelector("[data-slot=root]").inert = isFrozen
  }

  showPlots() {
    const holders = new Set(this.root.querySelectorAll("[data-plot]"))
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
    const isNarrow = this.root.clientWidth < NARROW_PIXELS
    const zoom = Math.round((isNarrow ? 8.5 : 10) * parseFloat(style.fontSize) / BASE_PIXELS) / 10
    const look = {zoom, ink: plainColour(style.color), hand, isNarrow}
    let canvas = this.canvases.get(holder)
    const spec = canvas?.text === text ? canvas.spec : JSON.parse(text)
    if (canvas?.frame !== frameOf(spec, look)) {
      canvas?.remove()
      this.canvases.set(holder, canvas = new Canvas(name, spec, look, this.command))
      holder.replaceChildren()
      canvas.mount(holder.appendChild(document.createElement("div")))
    } else if (canvas.text !== text) {
      canvas.show(spec)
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
    const button = target.closest("[data-do], [data-toggle]")
    if (!button) return
    const {do: name, value, toggle} = button.dataset
    if (toggle) return button.setAttribute("aria-expanded", this.root.classList.toggle(`${toggle}-on`) !== (toggle === "folded"))
    if (button.closest(".tools")) this.root.classList.remove("tools-on")
    if (name === "save") this.save(value, button.dataset.format)
    else this.command(value === undefined ? [name] : [name, value])
  }

  async save(figure, format) {
    await this.untilDrawn(figure)
    const spec = this.screen[`plot ${figure}`]
    if (spec && ["png", "svg"].includes(format)) savePicture(figure, JSON.parse(spec), format)
    else this.command(["save", figure, format])
  }

  remove() {
    this.resizing.disconnect()
    for (const canvas of this.canvases.values()) canvas.remove()
    this.canvases.clear()
  }
}
