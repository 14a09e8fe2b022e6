// Screens from Python, on a server or in a notebook's kernel. live/component.py describes the messages.

// How long an answer may take, and how often a server speaks unasked. A dead connection shows within their sum.
const ANSWER_MS = 3000, HEARTBEAT_MS = 1500
// A server that is only busy gets this much longer before the page is loaded anew.
const PATIENCE_MS = 5000

class Line {
  constructor(model, element) {
    const {screen, revision, served} = plain(model.start)
    Object.assign(this, {model, screen, revision, served, number: 0, waiting: [], sent: [], deadline: Infinity})
    this.client = Math.random().toString(36).slice(2)
    this.lab = new Lab(element, act => this.act(act))
    this.show()
    this.isPage = Boolean(element.querySelector(".lab.page"))
    model.on("msg:custom", message => this.receive(plain(message)))
    model.on("remove", () => this.remove())
    if (served) model.document.on_event("connection_lost", () => this.lose(true))
    this.send([], {revision})
  }

  // One batch is under way at a time, so a slider is as quick as the server, and only its last value waits.
  act(act) {
    const last = this.waiting.at(-1)
    if (act[0] === "edit" && last?.[0] === "edit" && last[1] === act[1]) this.waiting.pop()
    this.waiting.push(act)
    this.proceed()
    this.mark()
  }

  async proceed() {
    if (this.sent.length || !this.waiting.length) return
    this.sent = this.waiting.splice(0)
    this.awaited = Infinity
    const acts = await Promise.all(this.sent.map(act => Promise.resolve(act).catch(() => null)))  // files are read first
    this.awaited = ++this.number
    this.send(acts.filter(Boolean))
  }

  send(acts, extra = {}) {
    this.model.send_msg({client: this.client, number: this.number, acts, ...extra})
    if (this.served || acts.length) this.expectWithin(ANSWER_MS)
  }

  expectWithin(delay) {
    if (this.isClosed || Date.now() + delay >= this.deadline) return
    this.deadline = Date.now() + delay
    this.setTimer(() => this.lose(false), delay)
  }

  setTimer(callback, delay) {
    clearTimeout(this.timer)
    this.timer = setTimeout(callback, delay)
  }

  receive({base, revision, changes, gone, performed, downloads}) {
    if (this.isClosed) return
    this.deadline = Infinity
    clearTimeout(this.timer)
    if (this.served) this.expectWithin(HEARTBEAT_MS + ANSWER_MS)
    if (base !== null && base !== this.revision) return this.send([], {revision: -1})
    this.screen = {...(base === null ? {} : this.screen), ...changes}
    for (const name of gone) delete this.screen[name]
    this.revision = revision
    const isPerformed = this.sent.length > 0 && performed[this.client] >= this.awaited
    if (isPerformed) this.sent = []
    this.lab.warn("")
    if (isPerformed || Object.keys(changes).length) this.show()
    this.proceed()
    for (const {name, text} of downloads) saveFile(name, new Blob([text], {type: "application/octet-stream"}))
  }

  show() {
    const pending = [...this.sent, ...this.waiting]
    this.lab.show(this.screen, key => pending.some(act => act[0] === "edit" && act[1] === key))
    this.mark()
    // Safari refuses more than a hundred changes of the address in a few seconds.
    if (this.isPage && !pending.length && location.search !== `?${this.screen.link}`) {
      try { history.replaceState(null, "", `?${this.screen.link}`) } catch {}
    }
  }

  // `data-drawn` names the settings that are completely drawn, for whoever drives the page by script.
  mark() {
    const isPending = this.sent.length + this.waiting.length > 0
    this.lab.root.classList.toggle("pending", isPending)
    this.lab.root.dataset.drawn = isPending ? "" : this.screen.drawn
  }

  lose(isClosed) {
    this.isClosed ||= isClosed
    if (!this.served) return this.lab.warn("Python has not answered, so these figures are out of date. Its kernel may be busy or gone.")
    const next = this.isPage ? "This page comes back by itself, with the same settings." : "Reload the page once it is back."
    this.lab.warn(`The connection is lost, and the figures no longer follow the controls. ${next}`, true)
    if (this.isPage) this.setTimer(() => this.comeBack(), 500)
  }

  // The address holds the state, so a new session shows what the old one did.
  async comeBack() {
    const isLost = () => this.isClosed || Date.now() > this.deadline + PATIENCE_MS
    const {deadline} = this
    if (isLost() && await serverAnswers() && isLost()) location.reload()
    else if (this.isClosed || this.deadline === deadline) this.setTimer(() => this.comeBack(), 700 + 600 * Math.random())
  }

  remove() {
    this.isClosed = true
    clearTimeout(this.timer)
    this.lab.remove()
  }
}

// Bokeh delivers a dictionary as a Map or as an object.
function plain(value) {
  if (Array.isArray(value)) return value.map(plain)
  if (value === null || typeof value !== "object") return value
  const entries = value instanceof Map ? [...value] : Object.entries(value)
  return Object.fromEntries(entries.map(([key, item]) => [key, plain(item)]))
}

// It asks for one of the page's own scripts, since asking for the page would start a session.
function serverAnswers() {
  const {src} = [...document.scripts].find(script => script.src.startsWith(location.origin)) ?? {src: location.href}
  return fetch(src, {method: "HEAD", cache: "no-store", signal: AbortSignal.timeout(2000)}).then(({status}) => status < 500, () => false)
}

export function render({model, el}) {
  new Line(model, el)
}
