// Screens from the table in an exported file. export/html.py writes it.

import {Lab} from "./lab.js"

async function readTable() {
  const packed = Uint8Array.from(atob(document.getElementById("table").textContent), letter => letter.charCodeAt(0))
  return new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"))).json()
}

const {opening, views, pieces} = await readTable()
let view, chosen, isAtStart

function screenOf(key, settings) {
  return views[key].screens[Object.values(settings).join("|")]
}

function show() {
  const slots = Object.entries(screenOf(view, chosen)).map(([name, index]) => [name, pieces[index]])
  lab.show(Object.fromEntries(slots.filter(([name]) => isAtStart || name !== "before guess")))
  lab.root.dataset.drawn = String(new URLSearchParams({view, ...chosen}))
}

// What follows the # names a view and its controls' values, so that each has a link.
function followAddress() {
  const asked = new URLSearchParams(location.hash.slice(1))
  view = Object.hasOwn(views, asked.get("view")) ? asked.get("view") : opening
  const {start} = views[view]
  chosen = Object.fromEntries(Object.keys(start).map(key => [key, asked.get(key) ?? start[key]]))
  if (!screenOf(view, chosen)) chosen = {...start}
  isAtStart = !Object.keys(start).some(key => asked.has(key))
  show()
}

const lab = new Lab(document.getElementById("lab"), command => {
  const [name, key, value] = /** @type {Command} */ (command)  // a file has no uploads
  if (name !== "edit") return
  const hasMoved = key === "view" && value !== view
  if (hasMoved) [view, chosen] = [value, {...views[value].start}]
  else if (key !== "view") chosen[key] = value
  isAtStart = hasMoved || (isAtStart && key === "view")
  show()
  try {
    history[hasMoved ? "pushState" : "replaceState"](null, "", `#${new URLSearchParams({view, ...(isAtStart ? {} : chosen)})}`)
  } catch { /* a sandboxed frame may not */ }
})
addEventListener("hashchange", followAddress)
followAddress()
