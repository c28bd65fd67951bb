// Replays paths that the kernel has computed, by age. See Film in touch.py.

import { listen, make, observe, onAbort } from "./dom.js";
import { clamp } from "./geometry.js";

/** The particles are released over this many lifetimes, and then again. */
const SMOKE_CYCLE = 1.5;
/** A rider rests at the end of its path for the last part of this many lifetimes. */
const RIDER_CYCLE = 1.15;
const INK = "#1b1f24";

/** Where each particle is at any share of its life, from 0 to 1. */
class Paths {
  constructor(film) {
    const { buffer, byteOffset, byteLength } = film.points;
    this.points = new Uint16Array(buffer.slice(byteOffset, byteOffset + byteLength));
    this.ages = film.ages;
    this.count = this.points.length / 2 / film.ages;
  }

  /** Interpolate between the values that `valueAtAge` gives. */
  along(share, valueAtAge) {
    const lastAge = this.ages - 1;
    const age = share * lastAge;
    const before = clamp(Math.floor(age), 0, Math.max(lastAge - 1, 0));
    const after = Math.min(before + 1, lastAge);
    return valueAtAge(before) + (age - before) * (valueAtAge(after) - valueAtAge(before));
  }

  placeOf(particle, share) {
    return { x: this.#coordinate(particle, share, 0), y: this.#coordinate(particle, share, 1) };
  }

  #coordinate(particle, share, axis) {
    const packed = this.along(share, (age) => this.points[2 * (age * this.count + particle) + axis]);
    return (packed / 65535) * 2 - 0.5; // undoes encode_film
  }
}

function softPuff(colour) {
  const sprite = make("canvas", { width: 32, height: 32 });
  const pen = sprite.getContext("2d");
  const fade = pen.createRadialGradient(16, 16, 0, 16, 16, 16);
  fade.addColorStop(0, colour);
  fade.addColorStop(1, `${colour}00`);
  pen.fillStyle = fade;
  pen.fillRect(0, 0, 32, 32);
  return sprite;
}

/** Draw an upright arrow from the rim of a marker of this size. */
function drawArrow(pen, x, y, length, size) {
  if (Math.abs(length) < size / 4) return;
  const upward = Math.sign(length);
  const tip = y - upward * size - length;
  const head = Math.min(1.1 * size, Math.abs(length));
  const neck = tip + upward * head;
  pen.lineWidth = size / 3;
  pen.beginPath();
  pen.moveTo(x, y);
  pen.lineTo(x, neck);
  pen.stroke();
  pen.beginPath();
  pen.moveTo(x, tip);
  pen.lineTo(x - 0.55 * head, neck);
  pen.lineTo(x + 0.55 * head, neck);
  pen.fill();
}

/** Many particles, each a puff that grows and fades. */
class Smoke {
  className = "sv-smoke";
  fineness = 0.5; // puffs are soft, and a quarter of the pixels keeps a slow machine smooth

  constructor(film) {
    this.film = film;
    this.paths = new Paths(film);
    this.sprite = softPuff(film.colour);
  }

  draw(pen, width, height, lifetimes) {
    const [left, top, right, bottom] = this.film.box;
    pen.beginPath();
    pen.rect(left * width, top * height, (right - left) * width, (bottom - top) * height);
    pen.clip();
    for (let particle = 0; particle < this.paths.count; particle++) {
      const headStart = SMOKE_CYCLE * (1 - particle / this.paths.count);
      const share = (lifetimes + headStart) % SMOKE_CYCLE;
      if (share > 1) continue;
      const { x, y } = this.paths.placeOf(particle, share);
      const radius = this.paths.along(share, (age) => this.film.puffs[age]) * height;
      const fadeAtEnd = Math.min(1, 10 * (1 - share));
      pen.globalAlpha = (0.27 - 0.15 * share) * fadeAtEnd;
      pen.drawImage(this.sprite, x * width - radius, y * height - radius, 2 * radius, 2 * radius);
    }
  }
}

/** A marker that rides the first path, with a cursor on each of the others. */
class Rider {
  className = "sv-replay";
  fineness = Math.min(devicePixelRatio, 2);

  constructor(film, markers) {
    this.film = film;
    this.paths = new Paths(film);
    this.markers = markers;
  }

  draw(pen, width, height, lifetimes, held) {
    const share = Math.min(lifetimes % RIDER_CYCLE, 1);
    const size = Math.max(10, width / 70);
    const marker = this.markers.carry(held ? undefined : this.paths.placeOf(0, share));
    pen.fillStyle = INK;
    pen.strokeStyle = INK;
    if (marker && this.film.arrows) {
      const length = this.paths.along(share, (age) => this.film.arrows[age]) * height;
      drawArrow(pen, marker.x * width, marker.y * height, length, size);
    }
    for (let cursor = 1; cursor < this.paths.count; cursor++) {
      const { x, y } = this.paths.placeOf(cursor, share);
      pen.fillRect(x * width - 1.5, y * height - size, 3, 2 * size);
    }
  }
}

/** Runs the view's Smoke or Rider on a canvas over the picture, while that is in sight. */
export class Projector {
  #canvas = make("canvas");
  #reel;
  #lifetimes = 0;
  #nextFrame;
  #inSight = false;
  #playing = false;
  #held = false;

  constructor({ model, image, markers, signal }) {
    Object.assign(this, { model, image, markers });
    const sight = new IntersectionObserver((entries) => {
      this.#inSight = entries.at(-1).isIntersecting;
      this.#run();
    });
    observe(sight, image, signal);
    observe(new ResizeObserver(() => this.#draw()), image, signal);
    listen(model, "change:film", () => this.#load(), signal);
    onAbort(signal, () => cancelAnimationFrame(this.#nextFrame));
    this.#load();
  }

  get #hasRider() {
    return this.#reel instanceof Rider;
  }

  play(playing) {
    if (playing === this.#playing) return;
    this.#playing = playing;
    this.#run();
  }

  /** A rider waits in the hand, and sets off when it is let go. */
  hold(held) {
    this.#held = held;
    if (this.#hasRider) this.#lifetimes = 0;
    this.#run();
  }

  /** Move the rider's arrow with the hand. */
  followRider() {
    if (this.#hasRider) this.#draw();
  }

  #load() {
    const film = this.model.get("film");
    if (film.points) {
      this.#reel = film.puffs ? new Smoke(film) : new Rider(film, this.markers);
      this.#canvas.className = this.#reel.className;
      this.image.after(this.#canvas);
    } else {
      this.#reel = undefined;
      this.#canvas.remove();
    }
    if (this.#hasRider) this.#lifetimes = 0;
    this.#run();
  }

  #run() {
    cancelAnimationFrame(this.#nextFrame);
    this.#draw();
    const waitsInHand = this.#held && this.#hasRider;
    if (!this.#reel || !this.#inSight || !this.#playing || waitsInHand) return;
    this.#nextFrame = requestAnimationFrame((now) => this.#advance(now, now));
  }

  #advance(before, now) {
    const seconds = Math.min(now - before, 100) / 1000; // a long pause is no reason to jump
    this.#lifetimes += seconds / this.#reel.film.seconds;
    this.#draw();
    this.#nextFrame = requestAnimationFrame((next) => this.#advance(now, next));
  }

  #draw() {
    if (!this.#reel) return;
    const { clientWidth, clientHeight } = this.image;
    const { fineness } = this.#reel;
    const canvas = this.#canvas;
    const width = Math.round(clientWidth * fineness);
    const height = Math.round(clientHeight * fineness);
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const pen = canvas.getContext("2d");
    pen.clearRect(0, 0, width, height);
    pen.save();
    pen.scale(fineness, fineness);
    this.#reel.draw(pen, clientWidth, clientHeight, this.#lifetimes, this.#held);
    pen.restore();
  }
}
