// The words under the pointer. The kernel writes them all in advance; see Probe in touch.py.

import { isShown, listen, make, position, Timer } from "./dom.js";
import { isInside, nearestIndex } from "./geometry.js";

/** How long the controls must rest before read-outs are worth fetching. */
const SETTLED_MS = 250;

/** The read-outs of the picture on show. */
export class Probes {
  #panels;
  #editionAskedFor;

  /** Nothing is fetched during a drag, which needs the link for its pictures. */
  paused = false;
  onChange = () => {};

  constructor(model, image, signal) {
    this.model = model;
    this.image = image;
    this.timer = new Timer(signal);
    listen(model, "change:edition", () => this.#outdate(), signal);
    listen(model, "msg:custom", (message, buffers) => this.#receive(message, buffers), signal);
  }

  get arrived() {
    return Boolean(this.#panels);
  }

  fetch() {
    const edition = this.model.get("edition");
    if (this.arrived || this.#editionAskedFor === edition || this.paused || !isShown(this.image)) return;
    this.#editionAskedFor = edition;
    this.model.send({ read: window.DecompressionStream ? "deflated" : "plain" });
  }

  fetchSoon() {
    this.timer.start(SETTLED_MS, () => this.fetch());
  }

  /** Give the `text` at a point, whether it is `clickable`, and the `cell` to outline. */
  read(point) {
    const panel = this.#panels?.find(({ box }) => isInside(box, point));
    if (!panel) return {};
    const column = nearestIndex(panel.x, point.x);
    const row = nearestIndex(panel.y, point.y);
    const text = panel.parts.map((part) => wordsAt(part, row, column)).join("");
    const cell = panel.outline ? cellAt(panel, row, column) : undefined;
    return { text, clickable: Boolean(text && panel.click), cell };
  }

  #outdate() {
    this.#panels = undefined;
    this.fetchSoon();
    this.onChange();
  }

  async #receive(message, buffers) {
    if (!("edition" in message)) return;
    const panels = await unpack(buffers, message.deflated).catch(console.warn); // all else works without read-outs
    if (message.edition !== this.model.get("edition")) return;
    this.#panels = panels;
    this.onChange();
  }
}

async function unpack(buffers, deflated) {
  const blob = new Blob(buffers);
  const content = deflated ? blob.stream().pipeThrough(new DecompressionStream("deflate")) : blob;
  return await new Response(content).json();
}

/** A part is a plain text, or a grid of codes for texts. A grid with one row or one column serves for all. */
function wordsAt(part, row, column) {
  if (typeof part === "string") return part;
  const [texts, codes] = part;
  const line = codes[Math.min(row, codes.length - 1)];
  return texts[line[Math.min(column, line.length - 1)]];
}

function cellAt({ x, y, box }, row, column) {
  const [left, right] = edges(x, column, [box[0], box[2]]);
  const [top, bottom] = edges(y, row, [box[1], box[3]]);
  return { left, top, width: right - left, height: bottom - top };
}

/** A cell reaches half way to its neighbour. A lone one fills the panel. */
function edges(middles, index, panelEdges) {
  if (middles.length < 2) return panelEdges;
  const neighbour = index > 0 ? index - 1 : 1;
  const reach = Math.abs(middles[index] - middles[neighbour]) / 2;
  return [middles[index] - reach, middles[index] + reach];
}

/** The label by the pointer, and the frame round its cell. */
export class Readout {
  #label = make("div", { className: "sv-readout", hidden: true });
  #outline = make("div", { className: "sv-outline", hidden: true });

  constructor(el) {
    this.el = el;
    el.append(this.#outline, this.#label);
  }

  show(point, { text, clickable, cell }) {
    this.#label.hidden = !text;
    this.#outline.hidden = !cell;
    this.el.classList.toggle("sv-clickable", Boolean(clickable));
    if (cell) position(this.#outline, cell);
    if (!text) return;
    this.#label.textContent = text;
    position(this.#label, { left: point.x, top: point.y });
    // Sliding it left by as much as the point is right keeps it within the picture.
    const hasRoomAbove = point.y * this.el.clientHeight > 90;
    const rise = hasRoomAbove ? "calc(-100% - 26px)" : "30px";
    this.#label.style.translate = `${-100 * point.x}% ${rise}`;
  }
}
