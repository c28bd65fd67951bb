// Runs in the head of stabviz's template, before Voila's own scripts.

const WIDGET_PATIENCE_MS = 300000;

function xsrfToken() {
  return document.cookie.match(/\b_xsrf=([^;]*)/)?.[1];
}

function freeKernelWithTheTab() {
  // Any value serves as the XSRF token, so long as the cookie holds the same.
  if (xsrfToken() === undefined) {
    const bytes = [...crypto.getRandomValues(new Uint8Array(16))];
    const token = bytes.map((byte) => byte.toString(16).padStart(2, "0")).join("");
    // biome-ignore lint/suspicious/noDocumentCookie: older browsers have no Cookie Store
    document.cookie = `_xsrf=${token}; path=/; samesite=strict`;
  }
  addEventListener("pagehide", () => {
    const { baseUrl, kernelId } = JSON.parse(document.getElementById("jupyter-config-data").textContent);
    navigator.sendBeacon(`${baseUrl}voila/api/shutdown/${kernelId}`, new URLSearchParams({ _xsrf: xsrfToken() }));
  });
  // A page that comes back from the browser's cache has lost its kernel.
  addEventListener("pageshow", (event) => event.persisted && location.reload());
}

// Voila would end the kernel here, before the visitor has chosen whether to stay. This listener comes first, and stops
// all others. A page that has something to lose cancels "sv-leaving" instead, and the browser then asks.
function askBeforeLeaving(event) {
  event.stopImmediatePropagation();
  const mayLeave = dispatchEvent(new Event("sv-leaving", { cancelable: true }));
  if (mayLeave) return;
  event.preventDefault();
  event.returnValue = true; // for Chrome before 119
}

// Voila gives up on a widget after two seconds. If the kernel's state comes just then, the page never appears.
function waitLongerForWidgets(manager) {
  const getModel = manager.get_model.bind(manager);
  const deadline = Date.now() + WIDGET_PATIENCE_MS;
  manager.get_model = async (id) => {
    while (!manager.restoredStatus && !manager.has_model(id) && Date.now() < deadline) {
      await new Promise((wake) => setTimeout(wake, 20));
    }
    return getModel(id);
  };
}

function whenVoilaStarts(action) {
  Object.defineProperty(window, "jupyterapp", {
    configurable: true,
    set(app) {
      Object.defineProperty(window, "jupyterapp", { value: app, writable: true });
      action(app);
    },
  });
}

freeKernelWithTheTab();
addEventListener("beforeunload", askBeforeLeaving, true);
whenVoilaStarts((app) => app.widgetManager && waitLongerForWidgets(app.widgetManager));
