// Gives an older browser what anywidget needs, and tells one that is too old so. docs/lecturers.md names the versions.
// It runs in the page's head under stabviz's template, and with each widget elsewhere. The syntax is old on purpose.
(function () {
  var TOO_OLD =
    "This browser is too old for stabviz, so parts of the page may be missing. Update it, or use Safari 15.4 " +
    "(iPadOS or iOS 15.4), Chrome or Edge 105, Firefox 121, or anything newer. ";

  function isRecent() {
    var styles = window.CSS && CSS.supports("selector(:has(*))") && CSS.supports("translate", "1px");
    return Boolean(styles && window.structuredClone && window.ResizeObserver && window.AbortSignal && [].at);
  }

  function warn() {
    if (document.querySelector(".sv-too-old")) return;
    var notice = document.createElement("p");
    var button = document.createElement("button");
    notice.className = "sv-too-old";
    notice.setAttribute("role", "alert");
    notice.style.cssText =
      "position: fixed; top: 0; left: 0; right: 0; z-index: 2000; margin: 0; padding: 1em; " +
      "font: 16px/1.4 sans-serif; color: #1b1f24; background: #fff4d6; border-bottom: 4px solid #b97800";
    notice.textContent = TOO_OLD;
    button.textContent = "Try it anyway";
    button.onclick = function () {
      notice.style.display = "none";
    };
    notice.appendChild(button);
    document.documentElement.appendChild(notice); // the body comes only once the kernel has started
  }

  // Safari has had this since 17.4.
  function abortWithAny(signals) {
    var controller = new AbortController();
    Array.from(signals).forEach(function (signal) {
      function follow() {
        controller.abort(signal.reason);
      }
      if (signal.aborted) follow();
      else signal.addEventListener("abort", follow, { signal: controller.signal });
    });
    return controller.signal;
  }

  // And this since 16.
  function abortAfter(milliseconds) {
    var controller = new AbortController();
    setTimeout(function () {
      controller.abort(new DOMException("The time is up.", "TimeoutError"));
    }, milliseconds);
    return controller.signal;
  }

  if (!isRecent()) warn();
  if (window.AbortSignal) {
    AbortSignal.any = AbortSignal.any || abortWithAny;
    AbortSignal.timeout = AbortSignal.timeout || abortAfter;
  }
})();
