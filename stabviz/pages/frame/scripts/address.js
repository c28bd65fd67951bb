// The address bar: where share links lead, what a link asks for, and the browser's history.

import { isShown, listen } from "./dom.js";

/** What Jupyter and Voila put into the query. The login token must never reach a share link. */
const NOT_OURS = ["token", "_xsrf", "redirects", "theme", "template"];

export function linkQuery() {
  const query = new URLSearchParams(location.search);
  for (const key of NOT_OURS) query.delete(key);
  return query.toString();
}

/** A share link leads to the dashboard if that lies beside this notebook, or else to this notebook under Voila. */
export function linkAddress(model) {
  let path = location.pathname;
  const notebookInLab = model.widget_manager.context?.path;
  if (notebookInLab) {
    const { baseUrl } = JSON.parse(document.getElementById("jupyter-config-data")?.textContent ?? "{}");
    path = `${baseUrl}voila/render/${notebookInLab.split("/").map(encodeURIComponent).join("/")}`;
  }
  if (model.get("beside_dashboard")) path = path.replace(/[^/]*\.ipynb$/, "dashboard.ipynb");
  return location.origin + path;
}

/** Only the whole dashboard, under Voila, may write to the address bar. */
function ownsAddress(page) {
  return Boolean(page.closest("body[data-voila] .sv-app"));
}

function isViewInAddress(place) {
  const there = new URLSearchParams(place);
  const here = new URLSearchParams(location.search);
  return ["page", "view"].every((key) => !here.has(key) || here.get(key) === there.get(key));
}

/** Put the page's settings into the address bar, so that a reload keeps them. */
export function keepPlace(page, place) {
  if (isShown(page) && ownsAddress(page) && isViewInAddress(place)) history.replaceState(null, "", `?${place}`);
}

/** Each change of page or view is a step in the browser's history, so that Back and Forward stay in the app. */
export function followHistory(model, page, signal) {
  if (!ownsAddress(page)) return;

  function addStep({ moved, from }) {
    if (!moved) return;
    const namesAView = new URLSearchParams(location.search).has("view");
    if (!namesAView) history.replaceState(null, "", `?${from}`);
    if (!isViewInAddress(moved)) history.pushState(null, "", `?${moved}`);
  }

  listen(model, "msg:custom", addStep, signal);
  addEventListener("popstate", () => model.send({ back: location.search.slice(1) }), { signal });
}
