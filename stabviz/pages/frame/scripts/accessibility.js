// ipywidgets leaves sliders, pictures and toggle buttons without names or states. Screen readers need them.

import { setAttribute } from "./dom.js";
import { namePresent } from "./present.js";

export function describe(page) {
  for (const slider of page.querySelectorAll(".widget-slider, .widget-hslider")) nameSlider(slider);
  for (const button of page.querySelectorAll(".widget-toggle-button")) nameToggle(button);
  for (const region of page.querySelectorAll(".sv-answer, .sv-notice, .sv-feedback, .sv-status")) {
    setAttribute(region, "role", "status");
  }
  namePresent(page);
  namePicture(page);
}

function nameSlider(slider) {
  const name = slider.querySelector(".widget-label").textContent;
  const readout = slider.querySelector(".widget-readout");
  const handle = slider.querySelector(".noUi-handle");
  setAttribute(handle, "aria-label", name);
  setAttribute(handle, "aria-valuetext", readout.textContent);
  if (!readout.isContentEditable) return;
  setAttribute(readout, "role", "textbox");
  setAttribute(readout, "aria-label", `${name}, type a value`);
}

function nameToggle(button) {
  const state = button.matches(".sv-more") ? "aria-expanded" : "aria-pressed";
  setAttribute(button, state, String(button.classList.contains("mod-active")));
}

function namePicture(page) {
  const answer = page.querySelector(".sv-answer [data-figure]");
  const text = answer ? `${answer.dataset.figure} ${answer.textContent}` : "";
  setAttribute(page.querySelector("img.sv-picture"), "alt", text);
}
