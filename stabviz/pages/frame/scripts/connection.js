// Under Voila, which shows nothing when its kernel is out of reach: says what is wrong, and offers a way back.

import { isShown, listen, make, onAbort, Timer } from "./dom.js";

const TROUBLES = {
  busy: "stabviz is not answering yet. It is probably busy, so give it a moment.",
  away: "Reconnecting… stabviz is not answering. Keep this page open: it carries on, with any upload, once the network is back.",
  gone: "This session has ended, so the picture no longer follows the controls. A new one keeps your settings, but not an upload.",
};
const ASK_AFTER_MS = 700;
const BUSY_AFTER_MS = 10000;
const OFFER_NEW_SESSION_AFTER_MS = 30000;

/** Soon after the user does something, asks the kernel where the page stands. Silence then shows that it is in trouble. */
export class Connection {
  #link = location.href;
  #awaySince;
  #gone = false;

  /** `onPlace` is given each answer. */
  constructor(model, page, onPlace, signal) {
    Object.assign(this, { model, page, onPlace });
    this.kernel = model.widget_manager.kernel;
    this.app = page.closest(".sv-app") ?? page;
    this.asking = new Timer(signal);
    this.waiting = new Timer(signal);
    this.checking = new Timer(signal);

    for (const type of ["pointerup", "keyup", "change"]) {
      this.app.addEventListener(type, () => this.asking.start(ASK_AFTER_MS, () => this.#ask()), { signal });
    }
    const follow = () => this.#followKernel();
    for (const change of [this.kernel.statusChanged, this.kernel.connectionStatusChanged]) {
      change.connect(follow);
      onAbort(signal, () => change.disconnect(follow));
    }
    listen(model, "msg:custom", (message) => this.#hear(message), signal);
    addEventListener("sv-leaving", (event) => this.#guardUpload(event), { signal });
  }

  #ask() {
    if (this.#gone || !isShown(this.page)) return;
    if (!this.waiting.running) this.waiting.start(BUSY_AFTER_MS, () => this.#worry());
    this.model.send({ ask: "place" });
  }

  #hear({ place, link }) {
    if (!place) return;
    this.waiting.stop();
    this.#link = link;
    this.#say(undefined);
    this.onPlace(place);
  }

  #worry() {
    const downloading = isShown(this.page.querySelector(".sv-progress")); // which shows its own progress
    if (!this.#awaySince && !downloading) this.#say("busy");
    this.#check();
  }

  #followKernel() {
    this.checking.stop();
    if (this.#gone || ["dead", "restarting", "autorestarting"].includes(this.kernel.status)) {
      this.#end();
    } else if (this.kernel.connectionStatus === "connected") {
      this.#awaySince = undefined;
      this.#say(undefined);
    } else {
      this.checking.start(1000, () => this.#check());
    }
  }

  // The server knows whether the kernel still lives. Left alone, Jupyter would retry ever more slowly, and then give up.
  async #check() {
    const status = await this.#askServer();
    if (this.#gone || status === 404) {
      this.#end();
      return;
    }
    if (this.kernel.connectionStatus === "connected") return;
    this.#awaySince ??= Date.now();
    this.#say("away");
    const kernelLives = status === 200;
    if (kernelLives) this.kernel.reconnect().catch(() => {}); // the next check tries again
    this.checking.start(kernelLives ? 8000 : 2000, () => this.#check());
  }

  /** Give the HTTP status of the kernel's address, or nothing if the server is out of reach. */
  async #askServer() {
    const address = `${this.kernel.serverSettings.baseUrl}api/kernels/${this.kernel.id}`;
    const reply = await fetch(address, { cache: "no-store", signal: AbortSignal.timeout(5000) }).catch(() => {});
    return reply?.status;
  }

  #end() {
    this.#gone = true;
    this.#say("gone");
  }

  /** Show one of the TROUBLES, or with none take the notice away. */
  #say(trouble) {
    if (!isShown(this.page)) return; // another page is on show, and speaks for both
    const offersNewSession = trouble === "gone" || Date.now() - this.#awaySince > OFFER_NEW_SESSION_AFTER_MS;
    const state = `${trouble} ${offersNewSession}`;
    const old = document.querySelector(".sv-silence");
    if (old?.dataset.state === state) return;
    old?.remove();
    this.app.classList.toggle("sv-gone", trouble === "gone");
    if (!trouble) return;
    const notice = make("p", { className: "sv-warning sv-silence", textContent: TROUBLES[trouble] });
    notice.setAttribute("role", "alert");
    notice.dataset.state = state;
    if (offersNewSession) notice.append(" ", this.#restoreButton());
    this.app.append(notice);
  }

  #restoreButton() {
    const button = make("button", { className: "jupyter-button", textContent: "Restore my place" });
    button.addEventListener("click", () => {
      this.app.classList.add("sv-gone");
      location.assign(this.#link);
    });
    return button;
  }

  // stabviz's template sends "sv-leaving". Under any other, Voila ends the kernel whatever the answer, so nobody is asked.
  #guardUpload(event) {
    if (this.model.get("holds_upload") && !this.app.classList.contains("sv-gone")) event.preventDefault();
  }
}
