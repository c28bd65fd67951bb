// The browser's side of upload.py: checks the size, then sends the files in pieces that any server accepts.

import { listen, make } from "./dom.js";

const MEGABYTE = 2 ** 20;
const PIECE = 2 * MEGABYTE;

class Uploader {
  #input = make("input", { type: "file", multiple: true });
  #progress = make("progress", { hidden: true, ariaLabel: "Sent so far" });
  /** The files on their way. Choosing others ends their transfer. */
  #sending;
  #onReceipt = () => {};

  constructor(model, el, signal) {
    this.model = model;
    const limit = make("span", { className: "sv-limit", textContent: `(up to ${model.get("limit") / MEGABYTE} MB) ` });
    const label = make("label", { className: "sv-upload" });
    label.append(`${model.get("label")} `, limit, this.#input, this.#progress);
    el.append(label);
    listen(model, "msg:custom", () => this.#onReceipt(), signal);
    this.#input.addEventListener("change", () => this.#send([...this.#input.files]));
  }

  async #send(chosen) {
    if (chosen.length === 0) return;
    const whole = new Blob(chosen);
    const files = chosen.map(({ name, size }) => [name, size]);
    this.#sending = whole;
    Object.assign(this.#progress, { hidden: false, max: whole.size || 1, value: 0 });
    if (whole.size === 0 || whole.size > this.model.get("limit")) {
      await this.#sendPiece(files, 0, []); // the kernel sees the sizes, and says what is wrong
    } else {
      await this.#sendInPieces(files, whole);
    }
    this.#progress.hidden = true;
    this.#input.value = "";
  }

  async #sendInPieces(files, whole) {
    for (let start = 0; start < whole.size && this.#sending === whole; start += PIECE) {
      const piece = await whole.slice(start, start + PIECE).arrayBuffer();
      await this.#sendPiece(files, start, [piece]);
      this.#progress.value = start + PIECE;
    }
  }

  #sendPiece(files, start, buffers) {
    this.model.send({ files, start }, undefined, buffers);
    return new Promise((resolve) => {
      this.#onReceipt = resolve;
    });
  }
}

function render({ model, el }) {
  const life = new AbortController();
  new Uploader(model, el, life.signal);
  return () => life.abort();
}

export default { render };
