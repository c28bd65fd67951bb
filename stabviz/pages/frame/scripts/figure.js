// The browser's side of _figure.py: it shows the picture, and puts together the parts that work on it.

import { listen, make, observe, Timer } from "./dom.js";
import { Projector } from "./film.js";
import { Hand } from "./hand.js";
import { Markers } from "./markers.js";
import { Player } from "./player.js";
import { Requests } from "./requests.js";
import { keepControlsInReach, letFingersScroll } from "./sliders.js";
import { Switch } from "./switch.js";
import { Typing } from "./typing.js";

const AT_REST_MS = 750;

// A data address is read where it is. A blob's would go round by the browser's main process, and often miss a frame.
function dataAddress({ buffer, byteOffset, byteLength }) {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  const base64 = bytes.toBase64?.() ?? btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `data:image/png;base64,${base64}`;
}

function showPicture(model, el, signal) {
  const image = make("img", { className: "sv-picture", draggable: false });
  const update = () => {
    const png = model.get("value");
    if (png?.byteLength) image.src = dataAddress(png); // a dashboard's page is made before it is drawn
  };
  listen(model, "change:value", update, signal);
  update();
  el.append(image);
  return image;
}

/** Fetch widgets' models. They come under the same names as their ids. */
async function modelsOf(ids, manager) {
  const fetching = Object.entries(ids).map(async ([name, id]) => [name, await manager.get_model(id)]);
  return Object.fromEntries(await Promise.all(fetching));
}

function onAnyChange({ model, controls, signal }, handler) {
  listen(model, "change:scene", handler, signal);
  for (const control of Object.values(controls)) listen(control, "change:value change:index", handler, signal);
  handler();
}

/** A notebook keeps a still of the page, which is renewed once the page is at rest. See _still.py. */
function reportRest(figure) {
  const { model, signal } = figure;
  const timer = new Timer(signal);
  const wait = () => timer.start(AT_REST_MS, () => model.send({ at_rest: true }));
  listen(model, "change:value", wait, signal);
  onAnyChange(figure, wait);
}

/** Act each time that the picture comes into sight or changes its size. */
function whenLaidOut({ image, signal }, action) {
  // A frame later, since the action may start other observers of size, and browsers log an error if one does at once.
  const observer = new ResizeObserver(() => {
    requestAnimationFrame(() => image.clientWidth && !signal.aborted && action());
  });
  observe(observer, image, signal);
}

/** Equip the controls round the picture, which exist only once it has its place in a page. */
function equipPage(figure) {
  keepControlsInReach(figure);
  letFingersScroll(figure);
  new Typing(figure);
  new Player(figure);
}

async function equip(model, el, image, signal) {
  const controls = await modelsOf(model.get("controls"), model.widget_manager);
  const choosers = await modelsOf(model.get("choosers"), model.widget_manager);
  if (signal.aborted) return;

  // Each part takes from this what it needs.
  const figure = { model, el, image, controls, signal };
  figure.requests = new Requests(model, [...Object.values(controls), ...Object.values(choosers)], signal);
  figure.markers = new Markers(model, el, controls);
  figure.film = new Projector(figure);
  const hand = new Hand(figure);
  const buttons = new Switch(figure);

  onAnyChange(figure, () => {
    figure.markers.draw();
    buttons.draw();
  });
  whenLaidOut(figure, () => {
    hand.probes.fetchSoon();
    if (figure.page) return;
    figure.page = el.closest(".sv-page");
    if (figure.page) equipPage(figure);
  });
  if (!document.body.dataset.voila) reportRest(figure);
}

function render({ model, el }) {
  const life = new AbortController();
  const image = showPicture(model, el, life.signal);
  equip(model, el, image, life.signal);
  return () => life.abort();
}

export default { render };
