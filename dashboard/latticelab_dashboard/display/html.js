// Three stacked pieces of HTML from the server, whose buttons and file inputs report back.

function save(name, blob) {
  const link = Object.assign(document.createElement("a"), {download: name, href: URL.createObjectURL(blob)})
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), 60000)
}

async function savePicture({name, item, format}) {
  const stage = document.body.appendChild(document.createElement("div"))
  stage.style.cssText = "position: fixed; left: -5000px; top: 0"
  const views = await Bokeh.embed.embed_item(item, stage)
  const [view] = views.roots
  const doc = view.model.document
  while (!doc.is_idle) await new Promise(resolve => setTimeout(resolve, 20))
  save(name, await view.export(format).to_blob())
  views.clear()
  Bokeh.documents.splice(Bokeh.documents.indexOf(doc), 1)
  stage.remove()
}

async function copyAddress() {
  if (navigator.clipboard && await navigator.clipboard.writeText(location.href).then(() => true, () => false)) return true
  // A classroom's http:// address has no clipboard API.
  const box = Object.assign(document.body.appendChild(document.createElement("textarea")), {value: location.href})
  box.select()
  const copied = document.execCommand("copy")
  box.remove()
  return copied
}

export function render({model, el}) {
  for (const piece of ["top", "middle", "bottom"]) {
    const div = el.appendChild(document.createElement("div"))
    div.className = piece
    div.innerHTML = model[piece]
    model.on(piece, () => { div.innerHTML = model[piece] })
  }
  const showAddress = () => { if (model.address) history.replaceState(null, "", `?${model.address}`) }
  model.on("address", showAddress)
  showAddress()

  el.addEventListener("click", async event => {
    const button = event.target.closest("[data-do]")
    if (!button) return
    const value = button.dataset.do === "copy" ? (await copyAddress() ? "" : location.href) : button.dataset.value
    model.send_msg({action: button.dataset.do, value})
  })
  el.addEventListener("change", async ({target}) => {
    const [file] = target.files ?? []
    if (!file) return
    // One byte past the limit is enough for the server to refuse the file.
    const bytes = new Uint8Array(await file.slice(0, Number(target.dataset.limit) + 1).arrayBuffer())
    const data = btoa(Array.from(bytes, byte => String.fromCharCode(byte)).join(""))
    model.send_msg({action: "upload", value: {name: file.name, data}})
    target.value = ""
  })
  model.on("msg:custom", message => {
    if (message.item) savePicture({...message, item: JSON.parse(message.item)})
    else save(message.name, new Blob([message.text], {type: "text/plain;charset=utf-8"}))
  })
}
