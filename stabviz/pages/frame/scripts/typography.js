// Keeps a number and its unit on one line. A no-break space would too, but would spoil searching and copying.

import { make } from "./dom.js";

const PROSE = ".sv-answer, .sv-after p, .sv-notice p, .sv-tasks p, .sv-lesson :is(li, dd, p)";
const UNITS = [
  "µg/m³",
  "W/m²",
  "m²/s",
  "s/m²",
  "m/s",
  "g/s",
  "K/100 m",
  "°C",
  "K",
  "km",
  "m",
  "kt",
  "ft",
  "g",
  "h",
  "ppm",
];
const QUANTITY = new RegExp(`(−?\\d[\\d,.]* (?:${UNITS.join("|")}|minutes|hours))(?!\\p{L})`, "u");

export function keepUnitsWithNumbers(page) {
  for (const paragraph of page.querySelectorAll(PROSE)) {
    for (const text of textsIn(paragraph)) {
      if (QUANTITY.test(text.data) && !text.parentElement.closest(".sv-whole")) wrapQuantities(text);
    }
  }
}

function textsIn(element) {
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  const texts = [];
  while (walker.nextNode()) texts.push(walker.currentNode);
  return texts;
}

function wrapQuantities(text) {
  // Splitting at a pattern with a group gives what lies between and what matched, in turn.
  const parts = text.data.split(QUANTITY).map((part, index) => {
    const isQuantity = index % 2 === 1;
    return isQuantity ? make("span", { className: "sv-whole", textContent: part }) : part;
  });
  text.replaceWith(...parts);
}
