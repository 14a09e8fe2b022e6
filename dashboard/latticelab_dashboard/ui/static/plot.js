// Draws a plot with BokehJS from the JSON that ui/plot_spec.py writes, and updates it in place when new JSON arrives.

const make = (name, attributes = {}) => new Bokeh.Models[name](attributes)
export const FONT = "Helvetica, Arial, sans-serif"
const DIGITS = "{%.6g}"

const isZoomed = range => range.start !== range.reset_start || range.end !== range.reset_end
export const isPowerOfTen = tick => /^1e/.test(tick.toExponential())

// The body of Bokeh's formatter function, which writes the label of `tick`. All of an axis's `ticks` get the same notation.
export const TICK_TEXT = `
const value = Number(tick.toPrecision(10)), size = Math.max(...ticks.map(Math.abs))
const isPlain = value == 0 || (size >= 2e-3 && size < 1e7), [digits, power] = value.toExponential().split("e")
const raised = [...power].map(sign => sign == "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[sign]).join("")
return (isPlain ? String(value) : digits + "×10" + raised).replace("-", "−")`

function unpack(column) {
  if (typeof column !== "string") return column
  const text = atob(column), bytes = new Uint8Array(text.length)
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index)
  return new Float64Array(bytes.buffer)
}

function dataOf({columns}, {zoom, markerZoom = 1, ink}) {
  const data = Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, unpack(column)]))
  if (data.size) data.size = data.size.map(size => size * zoom * markerZoom)
  if (data.ink) data.ink = data.ink.map(colour => colour ?? ink)
  if (data.image?.length) {
    const [rows] = data.rows
    data.image = [Bokeh.require("core/util/ndarray").ndarray(data.image, {dtype: "float64", shape: [rows, data.image.length / rows]})]
  }
  return data
}

function textStyle(prefix, pixels, {zoom, ink}) {
  const style = {font: FONT, font_style: "normal", font_size: `${Math.round(pixels * zoom)}px`, ...ink && {color: ink}}
  return Object.fromEntries(Object.entries(style).map(([name, value]) => [`${prefix}text_${name}`, value]))
}

function styleOf({kind, style}, {zoom, markerZoom = 1}, mapper) {
  const scaled = {...style}
  if (style.line_width) scaled.line_width *= zoom
  if (typeof style.size === "number") scaled.size *= zoom * markerZoom
  if (kind === "Line") scaled.line_dash = style.line_dash.map(length => Math.round(length * zoom))
  if (kind === "Text") Object.assign(scaled, textStyle("", style.text_font_size, {zoom, ink: null}))
  if (kind === "Rect") scaled.fill_color = {field: "shade", transform: mapper}
  if (kind === "Image") scaled.color_mapper = mapper
  return scaled
}

function newAxis({log, whole}, look) {
  const style = {
    ...textStyle("axis_label_", 14, look),
    ...textStyle("major_label_", 12.5, look),
    axis_label_standoff: 3,
    minor_tick_line_color: null,
    major_tick_in: 0,
    major_tick_out: 4,
    axis_line_color: look.ink,
    axis_line_alpha: 0.4,
    major_tick_line_color: look.ink,
    major_tick_line_alpha: 0.4,
    formatter: make("CustomJSTickFormatter", {code: TICK_TEXT}),
  }
  if (log) return make("LogAxis", {ticker: make("FixedTicker"), ...style})
  const ticker = make("BasicTicker", {min_interval: whole ? 1 : 0, desired_num_ticks: whole ? 6 : 5})
  return make("LinearAxis", {ticker, ...style})
}

// The whole axis has the ticks that plotting/ticks.py chose, which `chosenTicks` returns. Bokeh chooses those of a zoomed axis.
function keepLogTicks(axis, range, chosenTicks) {
  const plain = axis.formatter, powers = make("LogTickFormatter"), automatic = make("LogTicker")
  range.change.connect(() => {
    if (!(0 < range.start && range.start < range.end)) return
    const ticks = isZoomed(range) ? automatic.get_ticks(range.start, range.end, range, NaN).major : chosenTicks()
    axis.ticker.ticks = ticks
    axis.formatter = ticks.every(isPowerOfTen) ? powers : plain
  })
}

/**
 * Returns a key for the properties that Bokeh cannot change in an existing plot. A new key needs a new Canvas.
 * @param {PlotSpec} spec
 * @param {Look} look
 */
export function frameOf(spec, look) {
  const axes = spec.axes.map(({log, whole, names}) => [log, whole, names])
  return JSON.stringify([axes, spec.scale?.log, spec.square, spec.bare, Boolean(spec.handles), look])
}

export class Canvas {
  /**
   * @param {string} name
   * @param {PlotSpec} spec
   * @param {Look} look
   * @param {Send} [command]
   */
  constructor(name, spec, look, command) {
    this.name = name
    this.look = look
    this.command = command
    this.frame = frameOf(spec, look)
    this.text = ""  // the JSON that is shown, which lab.js compares to detect a change
    this.renderers = new Map()
    /** @type {Map<string, GlyphSpec>} */
    this.glyphs = new Map()
    const {zoom, ink} = look, {square, bare} = spec
    this.mapper = make(spec.scale?.log ? "LogColorMapper" : "LinearColorMapper", {palette: [ink]})
    this.hover = make("HoverTool", {renderers: [], visible: false})
    this.axes = spec.axes.map(axis => newAxis(axis, look))
    this.ticks = [[], []]
    this.ranges = spec.axes.map(() => make("Range1d"))
    // A touch screen gets no box zoom, because dragging a finger should scroll the page.
    const zooms = matchMedia("(pointer: coarse)").matches ? [] : [make("BoxZoomTool", {match_aspect: square, visible: false})]
    // A square plot has its y label above it, which saves width. With these borders its frame is square if the holder is
    // 22 pixels higher than wide (at zoom 1), and figures.css gives the holder that shape. The bottom border has room for
    // powers of ten and a label with subscripts, so that the frames of one row end at the same height.
    const [left, right, top, bottom] = (bare ? [0, 0, 0, 0] : square ? [38, 14, 22, 52] : [56, 8, 8, 52]).map(size => Math.round(size * zoom))
    this.title = square && !bare ? make("Title", {...textStyle("", 14, look), standoff: 3}) : null
    const grids = this.axes.map((axis, dimension) => make("Grid", {axis, dimension, grid_line_color: ink, grid_line_alpha: 0.12}))
    this.plot = make("Plot", {
      name,
      x_range: this.ranges[0],
      y_range: this.ranges[1],
      x_scale: make(spec.axes[0].log ? "LogScale" : "LinearScale"),
      y_scale: make(spec.axes[1].log ? "LogScale" : "LinearScale"),
      below: bare ? [] : [this.axes[0]],
      left: bare ? [] : [this.axes[1]],
      center: bare || square ? [] : grids,
      toolbar: make("Toolbar", {tools: bare ? [] : [this.hover, ...zooms]}),
      toolbar_location: null,
      context_menu: null,
      title: this.title,
      sizing_mode: "stretch_both",
      // With no background at all, Bokeh strokes the last marker of the previous paint along with the outline.
      background_fill_color: ink,
      background_fill_alpha: square && !bare ? 0.02 : 0.004,
      border_fill_alpha: 0,
      outline_line_color: bare ? null : ink,
      outline_line_alpha: square ? 0.3 : 0.12,
      min_border_left: left,
      min_border_right: right,
      min_border_top: top,
      min_border_bottom: bottom,
    })
    spec.axes.forEach(({log, names}, index) => {
      if (names.length) this.nameTicks(this.axes[index], names)
      else if (log) keepLogTicks(this.axes[index], this.ranges[index], () => this.ticks[index])
    })
    this.show(spec)
    this.plot.on_event("doubletap", () => this.plot.reset.emit())
    if (look.hand === "tap") this.plot.on_event("tap", ({x, y}) => this.tapped(x, y))
  }

  nameTicks(axis, names) {
    axis.setv({
      ticker: make("FixedTicker", {ticks: names.map((_, index) => index + 1)}),
      // Bokeh would take a user's $$…$$ for a formula.
      major_label_overrides: new Map(names.map((text, index) => [index + 1, make("PlainText", {text})])),
      major_label_orientation: names.length > (this.look.isNarrow ? 6 : 12) ? Math.PI / 2 : 0,
    })
  }

  async mount(element, onPaint = () => {}) {
    this.doc = new (Bokeh.require("document").Document)({roots: [this.plot]})
    this.mounted = Bokeh.embed.add_document_standalone(this.doc, element)
    this.view = (await this.mounted).roots[0]
    this.view.repainted.connect(() => element.classList.toggle("zoomed", this.ranges.some(isZoomed)))
    this.view.repainted.connect(onPaint)
    onPaint()
    return this.view
  }

  async remove() {
    const views = await this.mounted
    views.clear()
    Bokeh.documents.splice(Bokeh.documents.indexOf(this.doc), 1)
  }

  /**
   * Update the plot. While it is still being computed, a range that contains the data is kept, so the axes do not jump.
   * @param {PlotSpec} spec
   */
  show(spec) {
    this.spec = spec
    // A new caption may resize the plot. Bokeh would notice that only after painting, and would then paint again.
    requestAnimationFrame(() => this.view?.after_resize())
    if (spec.scale) {
      const {palette, low, high, empty} = spec.scale
      this.mapper.setv({palette, low, high, nan_color: empty})
    }
    spec.axes.forEach(({label, span: [start, end], ticks}, index) => {
      const range = this.ranges[index], isSame = range.reset_start === start && range.reset_end === end
      if (index && this.title) this.title.text = label && `↑ ${label}`
      else this.axes[index].axis_label = label
      const stillHolds = spec.partial && range.reset_start !== null && range.reset_start <= start && end <= range.reset_end
      if (isSame || stillHolds) return  // the user's zoom stays
      this.ticks[index] = ticks
      range.setv({start, end, reset_start: start, reset_end: end})
    })
    const wanted = new Map(spec.glyphs.map(glyph => [`${glyph.name}/${glyph.kind}`, glyph]))
    for (const [key, glyph] of wanted) this.draw(key, glyph)
    // A removed layer is only emptied, because changing the list of renderers makes Bokeh recompute the layout.
    const gone = [...this.renderers.keys()].filter(key => !wanted.has(key))
    for (const key of gone) {
      const glyph = this.glyphs.get(key), columns = Object.keys(glyph.columns).map(name => [name, []])
      this.draw(key, {...glyph, columns: Object.fromEntries(columns)})
    }
    this.arrange([...wanted.keys()].map(key => this.renderers.get(key)))
    this.setHover(spec, wanted)
  }

  // Draw these renderers in this order. The emptied ones keep their places, so that nothing moves when they are used again.
  arrange(order) {
    const old = this.plot.renderers, drawn = old.filter(renderer => order.includes(renderer))
    if (order.every((renderer, index) => renderer === drawn[index])) return
    old.forEach((renderer, index) => {
      if (!order.includes(renderer)) order.splice(order.indexOf(old[index - 1]) + 1, 0, renderer)
    })
    this.plot.renderers = order
  }

  draw(key, glyph) {
    const old = this.glyphs.get(key), renderer = this.renderers.get(key)
    const differs = part => JSON.stringify(old[part]) !== JSON.stringify(glyph[part])
    this.glyphs.set(key, glyph)
    if (!renderer) {
      this.renderers.set(key, make("GlyphRenderer", {
        name: glyph.name,
        data_source: make("ColumnDataSource", {data: dataOf(glyph, this.look)}),
        glyph: make(glyph.kind, styleOf(glyph, this.look, this.mapper)),
        selection_glyph: null,
        nonselection_glyph: null,
        muted_glyph: null,
      }))
      return
    }
    if (differs("columns")) renderer.data_source.setv({data: dataOf(glyph, this.look)}, {check_eq: false})
    if (differs("style")) renderer.glyph.setv(styleOf(glyph, this.look, this.mapper))
  }

  setHover({axes, scale, detail}, wanted) {
    const hasImage = [...wanted.values()].some(glyph => glyph.kind === "Image"), mark = hasImage ? "$" : "@"
    const third = scale ? [[scale.label, hasImage ? "@image" : "@detail"]] : detail ? [[detail, "@detail"]] : []
    const fields = [[axes[0].label, `${mark}x`], [axes[1].label, `${mark}y`], ...third]
    const hovered = [...wanted].filter(([, glyph]) => glyph.hover && (!hasImage || glyph.kind === "Image"))
    this.hover.setv({
      renderers: hovered.map(([key]) => this.renderers.get(key)),
      tooltips: fields.map(([label, field]) => [label, field + DIGITS]),
      formatters: Object.fromEntries(fields.map(([, field]) => [field, "printf"])),
    })
  }

  tapped(x, y) {
    const [across, up] = this.ranges
    if (across.start <= x && x <= across.end && up.start <= y && y <= up.end) this.command(["tap", this.name, x, y])
  }
}
