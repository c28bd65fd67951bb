// A list's options as buttons on the picture. See Switch in touch.py.

import { make, position } from "./dom.js";
import { stepOf } from "./steps.js";

export class Switch {
  #group = make("div", { className: "sv-switch", hidden: true });
  #key;
  /** The latest press, which is lit until the kernel has answered it. */
  #press;

  constructor({ model, el, controls, requests }) {
    Object.assign(this, { model, controls, requests });
    this.#group.setAttribute("role", "group");
    el.append(this.#group);
  }

  draw() {
    const { key, box } = this.model.get("scene").switch ?? {};
    this.#group.hidden = !key;
    if (!key) return;
    if (key !== this.#key) this.#makeButtons(key);
    const chosen = this.#press?.step ?? stepOf(this.controls[key]);
    for (const [step, button] of [...this.#group.children].entries()) {
      button.classList.toggle("mod-active", step === chosen);
      button.setAttribute("aria-pressed", String(step === chosen));
    }
    position(this.#group, { left: box[0], top: box[1] });
  }

  #makeButtons(key) {
    const control = this.controls[key];
    const buttons = control.get("_options_labels").map((label, step) => {
      const button = make("button", { className: "jupyter-button", type: "button", textContent: label });
      button.addEventListener("click", () => this.#choose(step));
      return button;
    });
    this.#key = key;
    this.#group.replaceChildren(...buttons);
    this.#group.setAttribute("aria-label", `${control.get("description")}, on the picture`);
  }

  async #choose(step) {
    const press = { step };
    this.#press = press;
    this.draw();
    await this.requests.press({ steps: { [this.#key]: step } });
    if (this.#press === press) this.#press = undefined;
    this.draw();
  }
}
