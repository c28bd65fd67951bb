// Typing into a slider's read-out. The kernel reads the text, as it knows dates and times, and the latest value.

import { listen } from "./dom.js";
import { keyAt } from "./sliders.js";

export class Typing {
  /** What has been typed and not yet sent: the `readout` and its `text`. */
  #draft;

  constructor({ page, controls, requests, signal }) {
    Object.assign(this, { controls, requests });
    const first = { capture: true, signal }; // before ipywidgets, which would read the text in its own way
    page.addEventListener("focusin", ({ target }) => this.#select(target), first);
    page.addEventListener("mousedown", (event) => this.#selectInsteadOfCaret(event), first);
    page.addEventListener("input", ({ target }) => this.#note(target), first);
    page.addEventListener("keydown", (event) => event.key === "Enter" && this.#submit(event), first);
    page.addEventListener("blur", (event) => this.#submit(event), first);
    for (const control of Object.values(controls)) {
      listen(control, "change", () => queueMicrotask(() => this.#restore(control)), signal);
    }
  }

  #keyOf(element) {
    return element.matches(".widget-readout") ? keyAt(element, this.controls) : undefined;
  }

  /** Select the old value, so that typing replaces it. */
  #select(readout) {
    if (this.#keyOf(readout) && !this.#draft) getSelection().selectAllChildren(readout);
  }

  #selectInsteadOfCaret(event) {
    if (!this.#keyOf(event.target) || this.#draft?.readout === event.target) return;
    event.preventDefault();
    event.target.focus();
    this.#select(event.target);
  }

  #note(readout) {
    if (this.#keyOf(readout)) this.#draft = { readout, text: readout.textContent };
  }

  /** A value that comes late from the kernel is written over the read-out. What is being typed goes back. */
  #restore(control) {
    const readout = document.activeElement;
    if (this.controls[this.#keyOf(readout)] !== control) return;
    if (this.#draft) readout.textContent = this.#draft.text;
    getSelection().selectAllChildren(readout);
    if (this.#draft) getSelection().collapseToEnd();
  }

  async #submit(event) {
    const key = this.#keyOf(event.target);
    if (!key) return;
    event.preventDefault();
    event.stopPropagation();
    if (this.#draft?.readout !== event.target) return;
    const { text } = this.#draft;
    this.#draft = undefined;
    if (event.type === "keydown") this.#select(event.target);
    await this.requests.press({ typed: [key, text] });
    const control = this.controls[key];
    control.trigger("change", control, {}); // has the slider write its value again, in case it has not moved
  }
}
