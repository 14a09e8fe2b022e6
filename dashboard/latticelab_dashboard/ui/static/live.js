// The entry point of the live lab, on a server or in a notebook. It sends the user's commands to Python, and shows the
// screens that come back.

import {AnswerPanels} from "./answer-panels.js"
import {Connection} from "./connection.js"
import {watchFollowers} from "./following.js"
import {Lab} from "./lab.js"
import {LiveAnswers} from "./live-answers.js"
import {Address, LastViews} from "./places.js"
import {copyText, saveFile} from "./saving.js"
import {watchGestures, watchUndoKeys} from "./undo.js"
import {Still, Watchdog} from "./watchdog.js"

// The figures are dimmed if a command has no answer after this time. A delayed CSS transition would do the same, but the
// browser would prepare its layers at every move of a slider.
const DIM_AFTER_MS = 600

class LiveLab {
  constructor(model, element) {
    const start = latest(plain(model.start))
    this.connection = new Connection(start, message => {
      model.send_msg(message)
      this.watchdog.asked(message.commands.length > 0)
    })
    this.waits = []
    this.lab = new Lab(element, command => this.command(command), figure => this.until(() => this.isDrawn(figure)))
    this.lab.show(start.screen)
    const isPage = Boolean(element.querySelector(".lab.page"))
    this.still = new Still(this.lab.root)
    this.hasPython = start.served  // a saved notebook may have no kernel
    this.watchAnswers(isPage)
    const warn = (words, isFrozen) => this.lab.warn(words, isFrozen)
    this.watchdog = new Watchdog({served: start.served, isPage}, warn, isStill => this.showStill(isStill))
    this.lastViews = new LastViews(isPage)
    const isDark = isPage && followsDarkSystem()  // before the address is rewritten
    this.address = isPage ? new Address(start.screen, command => this.command(command)) : null
    this.newGesture = watchGestures(this.lab.root)
    watchFollowers(this.lab.root, this.lab.canvases)
    watchUndoKeys(isPage ? window : this.lab.root, this.lab.inputs.isDrafting, command => this.command(command))
    this.show()
    model.on("msg:custom", message => this.receive(plain(message)))
    model.on("reply", () => this.receive(JSON.parse(model.reply)))
    model.on("remove", () => this.remove())
    if (start.served) model.document.on_event("connection_lost", () => this.watchdog.lose(true))
    this.connection.greet()
    if (isDark) this.startDark()
  }

  watchAnswers(isPage) {
    this.panelSlots = {}
    this.answers = new LiveAnswers(isPage, command => this.command(command))
    this.panels = new AnswerPanels(this.lab.root, this.answers, {
      address: isPage ? `${location.origin}${location.pathname}?v=1&` : "",
      showAnswers: () => this.answers.send(),
      redraw: () => this.show(),
      untilRecorded: () => this.until(() => true),
    })
    this.stopWatchingAnswers = this.answers.memory.watch(() => {
      if (this.still.isOn) return
      this.answers.refresh()
      this.show()
    })
  }

  // Ask Python for the dark theme. Until it answers, the style sheet darkens the page.
  async startDark() {
    this.lab.root.classList.add("system-theme")
    this.command(["system-is-dark"])
    await this.until(() => true)
    this.lab.root.classList.remove("system-theme")
  }

  command(command) {
    if (this.still.isOn) return
    if (command[0] === "copy") return this.copyLink()
    const commands = [...this.newGesture(), Array.isArray(command) ? this.lastViews.commandFor(command) : command]
    for (const each of commands) this.connection.command(each)
    this.mark()
  }

  // Copy the link, but first wait for Python to apply the latest edits, so that the link includes them.
  async copyLink() {
    const address = this.until(() => true).then(() => `${location.origin}${location.pathname}?${this.answers.withPublicLink(this.connection.screen).link}`)
    this.command(["copied", await copyText(address) ? "" : await address])
  }

  isDrawn(figure) {
    return this.lab.root.querySelector(`[data-figure="${figure}"]`)?.dataset.phase !== "busy"
  }

  // Resolves once every command so far is performed and shown, and the condition holds.
  until(condition) {
    return new Promise(resolve => {
      this.waits.push({condition, resolve})
      this.endWaits()
    })
  }

  endWaits() {
    if (this.connection.pending.length) return
    const ended = this.waits.filter(({condition}) => condition())
    this.waits = this.waits.filter(wait => !ended.includes(wait))
    for (const {resolve} of ended) resolve()
  }

  /** @param {Answer} message */
  receive(message) {
    if (this.watchdog.isClosed) return
    this.watchdog.heard()
    const isFirst = !this.hasPython
    this.hasPython = true
    if (this.connection.receive(message) || isFirst) this.show()
    for (const {name, data} of message.downloads) {
      saveFile(name, new Blob([Uint8Array.from(atob(data), letter => letter.charCodeAt(0))], {type: "application/octet-stream"}))
    }
  }

  // Turn the still picture on or off. Controls that were moved without an answer return to the values in the picture.
  showStill(isStill) {
    if (isStill) {
      this.lab.show({...this.connection.screen, ...this.panelSlots})
      this.stopDimming()
    }
    this.still.turn(isStill)
  }

  show() {
    const {screen} = this.connection, progress = JSON.parse(screen.answers ?? "null")  // older saved notebooks have none
    const isSwitching = () => this.connection.pending.some(command => command[0] === "show-answers")
    if (progress && this.hasPython && !isSwitching()) this.answers.follow(progress)
    const {pending} = this.connection, hasPanels = progress && this.hasPython && !isSwitching()
    // Until Python shows the chosen answers, the panels stay as they were, so that they describe the figure on show.
    if (hasPanels) this.panelSlots = this.panels.slots(progress)
    this.lab.show({...screen, ...this.panelSlots}, key => pending.some(command => command[0] === "edit" && command[1] === key))
    this.panels.mark()
    this.mark()
    this.lastViews.note(screen.link)
    if (!pending.length) this.address?.follow(this.answers.withPublicLink(screen))
    this.endWaits()
  }

  // Mark whether commands are pending. `data-drawn` holds the link of the settings that are completely drawn, for tests.
  mark() {
    const isPending = this.connection.pending.length > 0
    if (isPending) this.dimming ??= setTimeout(() => this.lab.root.classList.add("pending"), DIM_AFTER_MS)
    else this.stopDimming()
    this.lab.root.dataset.drawn = isPending ? "" : this.connection.screen.drawn
  }

  stopDimming() {
    clearTimeout(this.dimming)
    this.dimming = null
    this.lab.root.classList.remove("pending")
  }

  remove() {
    this.watchdog.stop()
    this.stopWatchingAnswers()
    this.lab.remove()
  }
}

// Return the screen to start with. A reopened notebook may hold a later one, which serving/notebook.py has saved.
function latest(start) {
  const saved = start.saved && document.getElementById(start.saved)
  return saved ? JSON.parse(saved.textContent) : start
}

// Return whether to adopt the system's dark theme. A link with a version `v` is complete, so its theme defaults to light.
function followsDarkSystem() {
  const asked = new URLSearchParams(location.search)
  return !asked.has("v") && !asked.has("theme") && matchMedia("(prefers-color-scheme: dark)").matches
}

// Convert a value from Python to plain objects. Bokeh may deliver a dictionary as a Map.
function plain(value) {
  if (Array.isArray(value)) return value.map(plain)
  if (value === null || typeof value !== "object") return value
  const entries = value instanceof Map ? [...value] : Object.entries(value)
  return Object.fromEntries(entries.map(([key, item]) => [key, plain(item)]))
}

export function render({model, el}) {
  new LiveLab(model, el)
}
