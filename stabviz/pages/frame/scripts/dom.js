// Small helpers for elements and listeners. Whatever listens is given a signal, which ends it when the widget goes.

export function make(tag, properties = {}) {
  return Object.assign(document.createElement(tag), properties);
}

/** Set sides or sizes, such as `left` and `width`, as fractions of the parent. */
export function position(element, fractions) {
  for (const [side, fraction] of Object.entries(fractions)) {
    element.style[side] = `${100 * fraction}%`;
  }
}

/** Set an attribute only if it differs, since each change wakes the observers and the screen reader. */
export function setAttribute(element, name, value) {
  if (element && element.getAttribute(name) !== value) element.setAttribute(name, value);
}

export function isShown(element) {
  return Boolean(element?.offsetParent);
}

export function onAbort(signal, tidyUp) {
  signal.addEventListener("abort", tidyUp);
}

/** Listen to a widget's model. `events` may name several, with spaces between. */
export function listen(model, events, handler, signal) {
  model.on(events, handler);
  onAbort(signal, () => model.off(events, handler));
}

/** Start an observer of size, sight or content. */
export function observe(observer, element, signal, options) {
  observer.observe(element, options);
  onAbort(signal, () => observer.disconnect());
}

/** A timer that runs once. Starting it again forgets the earlier start. */
export class Timer {
  #id;

  constructor(signal) {
    this.signal = signal;
    onAbort(signal, () => this.stop());
  }

  get running() {
    return this.#id !== undefined;
  }

  start(milliseconds, action) {
    this.stop();
    if (this.signal.aborted) return;
    this.#id = setTimeout(() => {
      this.#id = undefined;
      action();
    }, milliseconds);
  }

  stop() {
    clearTimeout(this.#id);
    this.#id = undefined;
  }
}
