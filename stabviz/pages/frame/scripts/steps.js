// A control's model, as a row of steps. A list has an `index`; a slider of numbers has `min`, `step` and `value`.

import { clamp } from "./geometry.js";

function labelsOf(control) {
  return control.get("_options_labels");
}

function valueAt(control, step) {
  const value = control.get("min") + step * control.get("step");
  return Number(value.toFixed(9));
}

/** Give the step that a control is on. A number may lie between two. */
export function stepOf(control) {
  if (labelsOf(control)) return control.get("index");
  return (control.get("value") - control.get("min")) / control.get("step");
}

export function stepInWords(control, step) {
  const value = labelsOf(control)?.[step] ?? valueAt(control, step);
  return `${control.get("description")}: ${String(value).replace("-", "−")}`;
}

/** Move a slider to a fraction of its length. */
export function slideTo(control, fraction) {
  const along = clamp(fraction, 0, 1);
  if (labelsOf(control)) {
    control.set("index", Math.round(along * (labelsOf(control).length - 1)));
  } else {
    const steps = (control.get("max") - control.get("min")) / control.get("step");
    control.set("value", valueAt(control, Math.round(along * steps)));
  }
  control.save_changes();
}
