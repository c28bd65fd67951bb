// Places on the picture. Each is a fraction of its width or height, from the top left corner.

export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

export function isInside([left, top, right, bottom], { x, y }) {
  return x >= left && x <= right && y >= top && y <= bottom;
}

/** Give the index of the place that is nearest to the target, or -1 if all are null. */
export function nearestIndex(places, target) {
  let best = -1;
  let bestDistance = Infinity;
  for (const [index, place] of places.entries()) {
    const distance = Math.abs(place - target);
    if (place !== null && distance < bestDistance) {
      best = index;
      bestDistance = distance;
    }
  }
  return best;
}

/** Give the place at a step, which may lie between two of those that are listed. */
export function placeAtStep(places, step) {
  const rounding = 1e-6;
  const below = Math.floor(step + rounding);
  const fraction = step - below;
  if (fraction < rounding || places[below] === null) return places[below];
  const next = places[below + 1] ?? places[below];
  return places[below] + fraction * (next - places[below]);
}
