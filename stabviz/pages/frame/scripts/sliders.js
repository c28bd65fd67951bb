// What sliders need on a phone: a finger that can still scroll, and room under the pinned picture.

import { observe } from "./dom.js";
import { slideTo } from "./steps.js";

/** How far a finger must go sideways before it moves a slider. */
const SIDEWAYS_PIXELS = 6;

/** Give the key of the control that holds an element, if any does. */
export function keyAt(element, controls) {
  return Object.keys(controls).find((key) => element.closest(`.sv-control-${key}`));
}

/** A slider takes any touch as its own. Here a finger moves it only by going sideways, and otherwise scrolls. */
export function letFingersScroll({ page, controls, signal }) {
  let finger;

  function keepFromSlider(event) {
    if (event.target.closest(".slider-container")) event.stopPropagation();
  }

  function touch({ target, pointerType, clientX, clientY }) {
    const track = target.closest(".slider-container");
    finger = pointerType === "touch" && track ? { track, x: clientX, y: clientY, sliding: false } : undefined;
  }

  function move({ clientX, clientY }) {
    if (!finger) return;
    const sideways = Math.abs(clientX - finger.x);
    const upright = Math.abs(clientY - finger.y);
    if (sideways > Math.max(SIDEWAYS_PIXELS, upright)) finger.sliding = true;
    if (!finger.sliding) return;
    const { left, width } = finger.track.querySelector(".noUi-base").getBoundingClientRect();
    slideTo(controls[keyAt(finger.track, controls)], (clientX - left) / width);
  }

  function lift() {
    finger = undefined;
  }

  page.addEventListener("touchstart", keepFromSlider, { capture: true, passive: true, signal });
  page.addEventListener("pointerdown", touch, { signal });
  page.addEventListener("pointermove", move, { signal });
  page.addEventListener("pointerup", lift, { signal });
  page.addEventListener("pointercancel", lift, { signal });
}

/** On a phone the sentence and the picture are pinned over the controls, which must not be lost under them. */
export function keepControlsInReach({ page, signal }) {
  const sentence = page.querySelector(".sv-answer");
  const figure = page.querySelector(".sv-figure");
  const feedback = page.querySelector(".sv-feedback");

  function tellStylesheet() {
    page.style.setProperty("--sv-sentence", `${sentence.offsetHeight}px`);
    page.style.setProperty("--sv-picture", `${figure.offsetHeight}px`);
  }

  function revealWhatTheTaskAsksFor() {
    const key = feedback.querySelector("[data-move]")?.dataset.move;
    page.querySelector(`.sv-control-${key}`)?.scrollIntoView({ block: "nearest" });
  }

  const heights = new ResizeObserver(tellStylesheet);
  observe(heights, sentence, signal);
  observe(heights, figure, signal);
  if (feedback) {
    observe(new MutationObserver(revealWhatTheTaskAsksFor), feedback, signal, { childList: true, subtree: true });
  }
}
