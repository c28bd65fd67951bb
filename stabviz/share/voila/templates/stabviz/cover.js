// Takes the cover away once the live page under it shows the right view in the right layout.

/** From this width up, the picture that the kernel drew before it knew the screen has the right layout. */
const WIDE_PIXELS = 900;
const LIVE_PICTURE = '.sv-page:not([style*="display: none"]) img.sv-picture[alt]';
const TROUBLE = "#rendered_cells :is(.jp-RenderedText:not(:empty), .jupyter-widgets-error-widget, .sv-silence)";

const cover = document.getElementById("sv-cover");
const hasLink = /[?&;]page=/.test(location.search);

function livePageIsRight() {
  const picture = document.querySelector(LIVE_PICTURE);
  if (!picture?.complete || !picture.naturalWidth) return false;
  // The kernel adds this class once it has heard of the screen and of any link, and has drawn for them.
  if (document.querySelector(".sv-app.sv-ready")) return true;
  return !hasLink && picture.clientWidth >= WIDE_PIXELS;
}

document.documentElement.classList.add("sv-covered");
cover.classList.toggle("sv-for-link", hasLink);
const watch = setInterval(() => {
  if (!livePageIsRight() && !document.querySelector(TROUBLE)) return;
  clearInterval(watch);
  document.documentElement.classList.remove("sv-covered");
  cover.remove();
}, 20);
