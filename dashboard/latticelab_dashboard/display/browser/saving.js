// Files and the clipboard.

import {Canvas, make} from "./plot.js"

export function saveFile(name, blob) {
  const link = Object.assign(document.createElement("a"), {download: name, href: URL.createObjectURL(blob)})
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), 60000)
}

// On white, and with the title and the legend that the page writes in HTML.
export async function savePicture(name, spec, format) {
  const canvas = new Canvas("picture", spec, {zoom: 1.4, ink: "#44484f"}), {plot} = canvas
  plot.setv({
    title: make("Title", {text: spec.title, text_font_size: "18px"}),
    sizing_mode: null,
    frame_width: spec.square ? 560 : 820,
    frame_height: 560,
    min_border_right: 24,
    background_fill_color: "white",
    background_fill_alpha: 1,
    border_fill_alpha: 1,
    output_backend: format === "svg" ? "svg" : "canvas",
  })
  const labelled = [...canvas.glyphs].filter(([, glyph]) => glyph.label)
  const items = [...new Set(labelled.map(([, glyph]) => glyph.label))].map(label => make("LegendItem", {
    label: {value: label},
    renderers: labelled.filter(([, glyph]) => glyph.label === label).map(([key]) => canvas.renderers.get(key)),
  }))
  if (items.length) plot.add_layout(make("Legend", {items, label_text_font_size: "15px", border_line_color: null}), "right")
  if (spec.scale) plot.add_layout(make("ColorBar", {color_mapper: canvas.mapper, title: spec.scale.label}), "right")
  const stage = document.body.appendChild(document.createElement("div"))
  stage.style.cssText = "position: fixed; left: -5000px; top: 0"
  const view = await canvas.mount(stage)
  while (!canvas.doc.is_idle) await new Promise(resolve => setTimeout(resolve, 20))
  saveFile(`${name}.${format}`, await view.export(format).to_blob())
  await canvas.remove()
  stage.remove()
}

// The text may be a promise. Safari lets a page write only during the click, so the clipboard gets the promise itself.
export async function copyText(promised) {
  const blob = Promise.resolve(promised).then(text => new Blob([text], {type: "text/plain"}))
  const item = globalThis.ClipboardItem && new ClipboardItem({"text/plain": blob})
  if (item && await navigator.clipboard?.write([item]).then(() => true, () => false)) return true
  const text = await promised
  // A classroom's http:// address has no clipboard API.
  const write = event => {
    event.clipboardData.setData("text/plain", text)
    event.preventDefault()
  }
  document.addEventListener("copy", write)
  const isCopied = document.execCommand("copy")
  document.removeEventListener("copy", write)
  return isCopied
}

/** @returns {Promise<Command>} */
export async function readUpload(input) {
  const [file] = input.files
  // One byte past the limit is enough for the server to refuse the file.
  const bytes = new Uint8Array(await file.slice(0, Number(input.dataset.limit) + 1).arrayBuffer())
  input.value = ""
  return ["upload", input.dataset.upload, file.name, btoa(Array.from(bytes, byte => String.fromCharCode(byte)).join(""))]
}
