// What the user does reaches the kernel in the order in which it was done. The kernel alone holds the state, so a press
// always acts on all that came before it, however slow the link.

import { listen } from "./dom.js";

const GIVE_UP_MS = 15000;

export class Requests {
  #name = Math.random().toString(36).slice(2); // a page that is shown twice hears the answers to both
  #count = 0;
  #unanswered = new Map();
  #heldSteps;

  /** Called when the kernel has answered everything. */
  onIdle = () => {};

  /** `widgets` are the models of the page's sliders, lists and tabs. */
  constructor(model, widgets, signal) {
    this.model = model;
    this.widgets = widgets;
    listen(model, "msg:custom", (message) => this.#answered(message.done), signal);
    for (const widget of widgets) ignoreEchoes(widget);
    // One of these comes before every press, on whatever widget.
    for (const type of ["pointerdown", "focusin", "click"]) {
      document.addEventListener(type, () => this.#sendAllThatIsHeld(), { capture: true, signal });
    }
  }

  get busy() {
    return this.#unanswered.size > 0;
  }

  /** Send a press at once, after all that came before it. The promise is kept when the kernel has acted on it. */
  press(request) {
    this.#sendAllThatIsHeld();
    return this.send(request);
  }

  /** Move controls to these steps. While the kernel is busy only the latest are kept, so a drag builds no queue. */
  drag(steps) {
    this.#heldSteps = { ...this.#heldSteps, ...steps };
    if (!this.busy) this.#sendHeldSteps();
  }

  send(request) {
    this.#count += 1;
    const id = `${this.#name}-${this.#count}`;
    this.model.send({ ...request, id });
    setTimeout(() => this.#answered(id), GIVE_UP_MS);
    return new Promise((resolve) => this.#unanswered.set(id, resolve));
  }

  #answered(id) {
    const resolve = this.#unanswered.get(id);
    if (!resolve) return;
    this.#unanswered.delete(id);
    resolve();
    if (!this.busy) this.#sendHeldSteps();
    if (!this.busy) this.onIdle();
  }

  #sendHeldSteps() {
    if (!this.#heldSteps) return;
    this.send({ steps: this.#heldSteps });
    this.#heldSteps = undefined;
  }

  #sendAllThatIsHeld() {
    this.#sendHeldSteps();
    for (const widget of this.widgets) sendHeldChange(widget);
  }
}

// ipywidgets, too, holds a widget's latest change back until the one before is answered, and a press would overtake it.
// It has no public way to send the change sooner, so tests/browser/test_races.py watches over these names.
function sendHeldChange(widget) {
  if (!widget._msg_buffer) return;
  const id = widget.send_sync_message(widget._msg_buffer, widget._msg_buffer_callbacks);
  widget.rememberLastUpdateFor(id);
  widget._msg_buffer = null;
  widget._msg_buffer_callbacks = null;
}

// When the kernel sets a slider, the slider reports its nearest step as if the user had moved it there. That report
// would arrive a round trip late, and undo whatever had been done since.
function ignoreEchoes(widget) {
  if (!widget.has("step") || Object.hasOwn(widget, "set")) return;
  const set = widget.set.bind(widget);
  widget.set = (name, value, options) => {
    const fromSlider = name === "value" && options?.updated_view?.$slider;
    const isEcho = fromSlider && Math.abs(value - widget.get("value")) < 0.501 * widget.get("step");
    return isEcho ? widget : set(name, value, options);
  };
}
