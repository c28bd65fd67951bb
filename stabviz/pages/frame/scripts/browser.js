// The browser's side of browser.py: what a page needs apart from its picture.

import { describe } from "./accessibility.js";
import { followHistory, keepPlace, linkAddress, linkQuery } from "./address.js";
import { Connection } from "./connection.js";
import { listen, make, observe, onAbort, Timer } from "./dom.js";
import { equipPresent } from "./present.js";
import { keepUnitsWithNumbers } from "./typography.js";

const RESIZING_MS = 100;

/** Scroll to a verdict, or to the code, when it first appears. */
function revealWhatIsNew(page) {
  const unseen = ":is(.sv-verdict, .sv-code .widget-html-content:has(pre)):not([data-seen])";
  for (const fresh of page.querySelectorAll(unseen)) {
    fresh.setAttribute("data-seen", "");
    fresh.scrollIntoView({ block: "nearest" });
  }
  page.querySelector(".sv-code [data-seen]:empty")?.removeAttribute("data-seen");
}

// For style.css to hide. It could ask with :has(> :empty), but WebKit would not look again once the text had come.
function markEmpty(page) {
  for (const content of page.querySelectorAll(".widget-html > .widget-html-content")) {
    content.parentNode.toggleAttribute("data-empty", !content.hasChildNodes());
  }
}

function saveFile(name, buffers) {
  const url = URL.createObjectURL(new Blob(buffers));
  const anchor = make("a", { href: url, download: name, hidden: true });
  document.body.append(anchor); // VS Code's notebooks save a file only when its click reaches the document
  anchor.click();
  anchor.remove();
  setTimeout(() => URL.revokeObjectURL(url), 60000);
}

function obey(el, message, buffers) {
  if (message.reveal) setTimeout(() => el.closest(".sv-page")?.scrollIntoView(), 500);
  if (message.save && !message.taken) {
    message.taken = true; // a page shown twice in a notebook saves once
    saveFile(message.save, buffers);
  }
}

function selectWholeLink(event) {
  if (!event.target.matches(".sv-link input")) return;
  event.preventDefault(); // or WebKit would put a caret in place of the selection
  event.target.focus();
  event.target.select();
}

function moveOnAtEnter(page, { key, target }) {
  if (key !== "Enter") return;
  if (target.matches(".sv-question input")) target.closest(".sv-question").querySelector(".sv-show-me").click();
  if (target.matches(".sv-town input")) page.querySelector(".sv-airports select")?.focus();
}

/** Tells the kernel how wide the picture is. The link goes with the first width, so that it is drawn once. */
class Ruler {
  #picture;
  #hasMeasured = false;

  constructor(model, signal) {
    this.model = model;
    this.signal = signal;
    this.timer = new Timer(signal);
    addEventListener("resize", () => this.#measureSoon(), { signal }); // zooming changes the pixels alone
  }

  watch(picture) {
    if (!picture || this.#picture) return;
    this.#picture = picture;
    observe(new ResizeObserver(() => this.#measureSoon()), picture, this.signal);
  }

  #measureSoon() {
    this.timer.start(this.#hasMeasured ? RESIZING_MS : 0, () => this.#measure());
  }

  #measure() {
    const width = this.#picture?.clientWidth;
    if (!width) return;
    if (!this.#hasMeasured) this.model.set("query", linkQuery());
    this.#hasMeasured = true;
    this.model.set("width", width);
    this.model.set("pixels", Math.round(width * devicePixelRatio));
    this.model.save_changes();
  }
}

function equipPage(model, page, signal) {
  const ruler = new Ruler(model, signal);
  const refresh = () => {
    markEmpty(page);
    keepUnitsWithNumbers(page);
    describe(page);
    revealWhatIsNew(page);
    ruler.watch(page.querySelector("img.sv-picture"));
  };
  observe(new MutationObserver(refresh), page, signal, { childList: true, subtree: true, attributeFilter: ["class"] });
  refresh();

  page.addEventListener("focusin", selectWholeLink, { signal });
  page.addEventListener("mousedown", selectWholeLink, { signal });
  page.addEventListener("keyup", (event) => moveOnAtEnter(page, event), { signal });
  equipPresent(page, signal);
  if (page.closest("body[data-voila]")) {
    new Connection(model, page, (place) => keepPlace(page, place), signal);
    followHistory(model, page, signal);
  }
}

/** A widget is drawn before it is put into the document, and is not told when that happens. */
function whenAttached(el, signal, action) {
  const poll = setInterval(() => {
    if (!el.isConnected) return;
    clearInterval(poll);
    action();
  }, 30);
  onAbort(signal, () => clearInterval(poll));
}

function render({ model, el }) {
  const life = new AbortController();
  el.style.display = "none";
  model.set("address", linkAddress(model)); // it is sent with the first width
  listen(model, "msg:custom", (message, buffers) => obey(el, message, buffers), life.signal);
  whenAttached(el, life.signal, () => {
    const page = el.closest(".sv-page");
    if (page) equipPage(model, page, life.signal);
  });
  return () => life.abort();
}

export default { render };
