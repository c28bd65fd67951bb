// What a mouse or a finger does on the picture: it points, clicks, or drags a marker.

import { isShown } from "./dom.js";
import { Probes, Readout } from "./readout.js";

/** How far, as a fraction of the picture, a press may wander and still be a click. */
const CLICK_SLACK = 0.02;

export class Hand {
  #pointer;
  #pressedAt;
  /** The marker in the hand: its `number`, its `tracks` and the `view` that it belongs to. */
  #drag;

  constructor({ model, el, image, markers, film, requests, signal }) {
    Object.assign(this, { model, el, image, markers, film, requests });
    this.readout = new Readout(el);
    this.probes = new Probes(model, image, signal);
    this.probes.onChange = () => this.#read();
    requests.onIdle = () => this.#settle();

    el.addEventListener("pointerdown", (event) => this.#press(event));
    el.addEventListener("pointermove", (event) => this.#move(event));
    el.addEventListener("pointerup", (event) => this.#release(event));
    el.addEventListener("lostpointercapture", () => this.#letGo());
    el.addEventListener("pointercancel", () => this.#leave());
    // A tap's read-out stays to be read, until the finger comes down elsewhere.
    el.addEventListener("pointerleave", (event) => event.pointerType !== "touch" && this.#leave());
    addEventListener("pointerdown", (event) => !el.contains(event.target) && this.#leave(), { signal });
  }

  get #view() {
    return this.model.get("scene").view;
  }

  get #grip() {
    return this.#drag && this.markers.grips[this.#drag.number];
  }

  #pointOf({ clientX, clientY }) {
    const box = this.image.getBoundingClientRect();
    return { x: (clientX - box.left) / box.width, y: (clientY - box.top) / box.height };
  }

  #press(event) {
    if (event.button || event.target.closest("button")) return;
    this.#pointer = this.#pointOf(event);
    this.#pressedAt = this.#pointer;
    if (this.markers.isMarker(event.target)) {
      this.#grab(this.markers.nearestTo(this.#pointer), event);
    } else if (event.pointerType !== "touch") {
      // A finger drags only a marker, so that elsewhere it can still scroll the page.
      this.#grab(this.markers.fetchedFrom(this.#pointer), event);
    }
    this.probes.fetch();
    this.#read();
  }

  #grab(number, event) {
    if (number < 0) return;
    const grip = this.markers.grips[number];
    // The tracks are those of this moment, so that axes which rescale do not run away from the hand.
    this.#drag = { number, tracks: grip.tracks, view: this.#view };
    this.markers.dropHint(grip);
    this.el.setPointerCapture(event.pointerId);
    this.#showHolding(true);
    const staysPut = this.markers.isMarker(event.target) && !this.markers.rides(grip);
    if (!staysPut) this.#moveMarker(grip.tracks, this.#pointer);
  }

  #move(event) {
    // The keyboard can change the page or the view in mid-drag. The marker then stays where it was.
    const viewHasChanged = this.#drag && this.#drag.view !== this.#view;
    if (viewHasChanged || !isShown(this.image)) {
      this.#letGo();
      return;
    }
    this.#pointer = event.target.closest("button") ? undefined : this.#pointOf(event);
    if (this.#drag) this.#moveMarker(this.#drag.tracks, this.#pointer);
    this.probes.fetch();
    this.#read();
  }

  #moveMarker(tracks, point) {
    const steps = this.markers.choose(tracks, point);
    if (!steps) return;
    this.requests.drag(steps);
    this.film.followRider();
  }

  #release(event) {
    const start = this.#pressedAt;
    this.#pressedAt = undefined;
    if (this.#drag || !start) return;
    const point = this.#pointOf(event);
    if (Math.hypot(point.x - start.x, point.y - start.y) < CLICK_SLACK) this.#click(point);
  }

  #click(point) {
    const fetched = this.markers.grips[this.markers.fetchedFrom(point)];
    if (fetched) {
      this.#moveMarker(fetched.tracks, point);
    } else if (!this.probes.arrived || this.probes.read(point).clickable) {
      this.requests.press({ click: [point.x, point.y], view: this.#view });
    }
  }

  #letGo() {
    if (!this.#drag) return;
    if (!this.#grip?.alone) this.#pointer = undefined; // what lies under this marker is not its value
    this.#drag = undefined;
    this.#pressedAt = undefined;
    this.#read();
    this.#showHolding(false);
    this.#settle();
    this.probes.fetchSoon();
  }

  #leave() {
    this.#pointer = undefined;
    this.#read();
  }

  #showHolding(holding) {
    this.el.classList.toggle("sv-dragging", holding);
    this.probes.paused = holding;
    this.film.hold(holding);
  }

  /** Give the markers back to their controls, once the hand has gone and the kernel has caught up. */
  #settle() {
    if (!this.#drag && !this.requests.busy) this.markers.followControls();
  }

  /** Read out the marker in the hand, or else what is under the pointer. */
  #read() {
    const grip = this.#grip;
    const point = (grip && this.markers.placeOf(grip)) ?? this.#pointer;
    let reading = {};
    if (point && (!grip || grip.alone)) reading = this.probes.read(point);
    if (point && grip && !reading.text) reading.text = this.markers.chosenInWords(grip);
    this.readout.show(point, reading);
  }
}
