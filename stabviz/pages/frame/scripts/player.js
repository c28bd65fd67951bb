// The one Play button, for the replay and for the view's clock. The kernel owns the clock, and knows whether it is
// playing. The browser only passes on the presses, and says when a step has been seen for long enough.

import { isShown, listen, make, observe, position, Timer } from "./dom.js";
import { stepOf } from "./steps.js";

const TAKES_THE_CLOCK = ".sv-reset, .sv-tasks button, .sv-preset select, .sv-marker";
const LONGEST_USUAL_STEP_MS = 150;

export class Player {
  #button = make("button", { className: "jupyter-button", type: "button" });
  /** The latest press, which the button shows until the kernel has answered it. */
  #press;
  #ticking = false;

  constructor({ model, el, page, controls, film, requests, signal }) {
    Object.assign(this, { model, el, page, controls, film, requests });
    this.timer = new Timer(signal);
    this.#button.addEventListener("click", () => this.#ask(!this.playing));
    for (const type of ["pointerdown", "click", "change", "focusin"]) {
      page.addEventListener(type, (event) => this.#pauseFor(event), { capture: true, signal });
    }
    listen(model, "change:scene change:film change:playing", () => this.#follow(), signal);
    // The slider that the button stands by may be made later than the picture.
    observe(new MutationObserver(() => this.#placeButton()), page, signal, { childList: true, subtree: true });
    this.#follow();
  }

  get playing() {
    return this.#press?.playing ?? this.model.get("playing") ?? this.#startsByItself;
  }

  /** Until someone presses the button, a clock stands still and a replay runs. */
  get #startsByItself() {
    const motionIsUnwelcome = matchMedia("(prefers-reduced-motion: reduce)").matches;
    return !this.#clock && !this.model.get("film").waits && !motionIsUnwelcome;
  }

  /** The key of the control that Play steps through, if there is one. */
  get #clock() {
    return this.model.get("scene").plays;
  }

  get #slider() {
    return this.#clock ? this.page.querySelector(`.sv-control-${this.#clock}`) : null;
  }

  async #ask(playing) {
    const press = { playing };
    this.#press = press;
    this.#follow();
    await this.requests.press({ play: playing });
    if (this.#press === press) this.#press = undefined;
    this.#follow();
  }

  /** A hand that reaches for the clock pauses it at once, so that it does not run on for a round trip. */
  #pauseFor({ type, target }) {
    if (!this.playing || !this.#clock || target === this.#button) return;
    const onSlider = this.#slider?.contains(target);
    const takesTheClock =
      type === "focusin" ? onSlider && target.isContentEditable : onSlider || target.closest(TAKES_THE_CLOCK);
    if (takesTheClock) this.#ask(false);
  }

  #follow() {
    const word = this.playing ? "Pause" : "Play";
    const name = this.#clock ? `${word}: ${this.controls[this.#clock].get("description")}` : word;
    if (this.#button.textContent !== word) this.#button.textContent = word;
    this.#button.setAttribute("aria-label", name);
    this.#placeButton();
    this.film.play(this.playing);
    if (!this.playing || !this.#clock) this.timer.stop();
    else if (!this.timer.running && !this.#ticking) this.#waitForBeat(0);
  }

  #waitForBeat(spentMs) {
    this.timer.start(this.model.get("scene").beat - spentMs, () => this.#tick());
  }

  async #tick() {
    if (!isShown(this.el)) {
      this.#ask(false);
      return;
    }
    if (this.requests.busy || document.hidden) {
      this.#waitForBeat(0);
      return;
    }
    const start = performance.now();
    this.#ticking = true;
    await this.requests.send({ seen: stepOf(this.controls[this.#clock]) });
    this.#ticking = false;
    // The next step will take about as long to come, and that counts towards this one's beat.
    const spentMs = Math.min(performance.now() - start, LONGEST_USUAL_STEP_MS);
    if (this.playing && this.#clock) this.#waitForBeat(spentMs);
  }

  /** The button stands in the corner of the replay, or with none by the slider that it moves. */
  #placeButton() {
    const box = this.model.get("film").box;
    const home = box ? this.el : this.#slider;
    this.#button.classList.toggle("sv-pause", Boolean(box));
    this.#button.classList.toggle("sv-play", !box);
    if (box) position(this.#button, { left: box[2], top: box[1] });
    else this.#button.removeAttribute("style");
    if (!home) this.#button.remove();
    else if (this.#button.parentNode !== home) home.append(this.#button);
  }
}
