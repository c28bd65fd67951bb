// The markers that can be dragged. See Grip in touch.py.

import { make, position } from "./dom.js";
import { clamp, isInside, nearestIndex, placeAtStep } from "./geometry.js";
import { stepInWords, stepOf } from "./steps.js";

export class Markers {
  #elements = [];
  #hintsTaken = new Set();
  /** The steps that the hand has chosen, by control. They stand in for the controls until the kernel has caught up. */
  #chosen = {};
  /** Where a replay has carried its marker. */
  #carriedTo;

  constructor(model, el, controls) {
    this.model = model;
    this.el = el;
    this.controls = controls;
  }

  get grips() {
    return this.model.get("scene").grips ?? [];
  }

  isMarker(element) {
    return this.#elements.includes(element);
  }

  /** Tell whether a marker rides the replay, as the parcel does. */
  rides(grip) {
    const film = this.model.get("film");
    return Boolean(film.points) && !film.puffs && grip === this.grips.at(-1);
  }

  /** Give a marker's place, or nothing if its controls put it nowhere. */
  placeOf(grip) {
    if (this.#carriedTo && this.rides(grip)) return this.#carriedTo;
    let { x, y } = grip;
    for (const track of grip.tracks) {
      const step = this.#chosen[track.key] ?? stepOf(this.controls[track.key]);
      if (track.x) x = placeAtStep(track.x, step);
      if (track.y) y = placeAtStep(track.y, step);
    }
    if (!Number.isFinite(x) || !Number.isFinite(y)) return undefined;
    const [left, top, right, bottom] = grip.box;
    return { x: clamp(x, left, right), y: clamp(y, top, bottom) };
  }

  /** Give the number of the marker that is nearest to a point, since their areas for a finger may overlap. */
  nearestTo(point) {
    const distances = this.grips.map((grip) => {
      const place = this.placeOf(grip);
      if (!place) return null;
      return Math.hypot((place.x - point.x) * this.el.clientWidth, (place.y - point.y) * this.el.clientHeight);
    });
    return nearestIndex(distances, 0);
  }

  /** Give the number of the marker that a press at this point would fetch, or -1. */
  fetchedFrom(point) {
    return this.grips.findIndex((grip) => (grip.alone || this.rides(grip)) && isInside(grip.box, point));
  }

  /** Choose the steps that are nearest to a point. Gives them, or nothing if they are the same as before. */
  choose(tracks, point) {
    const steps = {};
    for (const track of tracks) {
      const step = nearestIndex(track[track.lead], point[track.lead]);
      if (step >= 0) steps[track.key] = step;
    }
    const changed = Object.keys(steps).some((key) => steps[key] !== this.#chosen[key]);
    if (!changed) return undefined;
    Object.assign(this.#chosen, steps);
    this.draw();
    return steps;
  }

  chosenInWords(grip) {
    const keys = grip.tracks.map((track) => track.key).filter((key) => key in this.#chosen);
    return keys.map((key) => stepInWords(this.controls[key], this.#chosen[key])).join(", ");
  }

  followControls() {
    this.#chosen = {};
    this.draw();
  }

  /** Move the riding marker to a point, or with none leave it to the hand. Gives its place. */
  carry(point) {
    this.#carriedTo = point;
    this.draw();
    const rider = this.grips.at(-1);
    return rider && this.placeOf(rider);
  }

  dropHint(grip) {
    this.#hintsTaken.add(grip.hint);
  }

  draw() {
    while (this.#elements.length > this.grips.length) this.#elements.pop().remove();
    while (this.#elements.length < this.grips.length) {
      this.#elements.push(this.el.appendChild(make("div", { className: "sv-marker" })));
    }
    for (const [number, grip] of this.grips.entries()) this.#drawOne(this.#elements[number], grip);
  }

  #drawOne(element, grip) {
    const place = this.placeOf(grip);
    element.hidden = !place;
    element.style.background = grip.colour;
    element.dataset.hint = this.#hintsTaken.has(grip.hint) ? "" : grip.hint;
    if (!place) return;
    element.classList.toggle("sv-far-right", place.x > 0.7); // its hint then goes on the left
    position(element, { left: place.x, top: place.y, width: 1.25 * grip.size });
  }
}
