// Present: fills the screen with the sentence, the figure, its main controls and the task. style.css lays it out.

import { setAttribute } from "./dom.js";

export function equipPresent(page, signal) {
  const app = page.closest(".sv-app") ?? page;
  const isPresenting = () => app.classList.contains("sv-presenting");

  function start() {
    app.classList.add("sv-presenting");
    namePresent(app);
    // Where the browser refuses the whole screen, as on a phone, the window is filled instead.
    app.requestFullscreen?.().catch(() => {});
  }

  function stop() {
    if (!isPresenting()) return;
    app.classList.remove("sv-presenting");
    namePresent(app);
    if (document.fullscreenElement === app) document.exitFullscreen();
  }

  function toggle({ target }) {
    if (!target.closest(".sv-present")) return;
    if (isPresenting()) stop();
    else start();
  }

  page.addEventListener("click", toggle, { signal });
  document.addEventListener("keydown", ({ key }) => key === "Escape" && stop(), { signal });
  document.addEventListener("fullscreenchange", () => !document.fullscreenElement && stop(), { signal });
}

export function namePresent(within) {
  for (const button of within.querySelectorAll(".sv-present")) {
    setAttribute(button, "aria-pressed", String(Boolean(button.closest(".sv-presenting"))));
  }
}
