// What ipywidgets' sliders lack: a play button, and typing into those with named steps.

// A control's position among its steps, which may be between two of them, and their number.
const stepOf = (control) => control.get("index") ?? (control.get("value") - control.get("min")) / control.get("step");
const stepCount = (control) => control.get("_options_labels").length;

function stepWords(control, step) {
  const labels = control.get("_options_labels");
  const value = labels?.[step] ?? +(control.get("min") + step * control.get("step")).toFixed(6);
  return `${control.get("description")}: ${String(value).replace("-", "−")}`;
}

function playButton(slider, key, beat, control, requests) {
  const button = Object.assign(document.createElement("button"), { className: "jupyter-button sv-play", type: "button" });
  let timer;
  const play = (on) => {
    clearInterval(timer);
    timer = on ? setInterval(advance, beat) : undefined;
    button.textContent = on ? "Stop" : "Play";
    button.ariaLabel = `${button.textContent}: ${control.get("description")}`;
  };
  const advance = () => {
    if (!button.offsetParent) play(false);
    else if (!requests.busy() && !document.hidden) requests.ask({ steps: { [key]: (stepOf(control) + 1) % stepCount(control) } });
  };
  button.addEventListener("click", () => play(!timer));
  slider.addEventListener("pointerdown", ({ target }) => target === button || play(false));
  play(false);
  slider.append(button);
}

function equipSliders(root, specs, controls, requests) {
  const sliderOf = (key) => root.querySelector(`.sv-control-${key}`);
  const addButtons = () => {
    for (const [key, { beat }] of Object.entries(specs)) {
      const slider = beat && sliderOf(key);
      if (slider && !slider.querySelector(".sv-play")) playButton(slider, key, beat, controls[key], requests);
    }
  };
  const arrivals = new MutationObserver(addButtons);
  arrivals.observe(root, { childList: true, subtree: true });
  addButtons();

  // The kernel reads the text. Meanwhile the old label goes back, in case the slider does not move.
  let edited;
  const submit = (event) => {
    if (event.target !== edited || (event.type === "keydown" && event.key !== "Enter")) return;
    const key = Object.keys(specs).find((key) => sliderOf(key)?.contains(edited));
    requests.ask({ typed: [key, edited.textContent] });
    edited.textContent = controls[key].get("_options_labels")[stepOf(controls[key])];
    edited = undefined;
  };
  root.addEventListener("input", ({ target }) => (edited = target.matches(".sv-steps .widget-readout") && target));
  for (const type of ["keydown", "blur"]) root.addEventListener(type, submit, true);
  root.addEventListener("focusin", ({ target }) => {
    if (target.matches(".widget-readout")) setTimeout(() => getSelection().selectAllChildren(target));
  });
  return () => arrivals.disconnect();
}
