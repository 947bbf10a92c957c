// How a slider's positions map to a number's range.

import { clamp } from "./dom.js";

const CURVED_STEPS = 400;

/** Returns the number of `steps`, and the functions `value(position)` and `position(value)`. */
export function scaleOf({ low, high, whole }) {
  const span = high - low;
  const tidy = (value, digits) =>
    clamp(whole ? Math.round(value) : Number(value.toPrecision(digits)), low, high);
  const curved = (forth, back) => ({
    steps: CURVED_STEPS,
    value: (position) => (position < CURVED_STEPS ? tidy(forth(position / CURVED_STEPS), 3) : high),
    position: (value) => back(value) * CURVED_STEPS,
  });

  if (low > 0 && high / low >= 10) {
    // A factor, for which each doubling matters alike.
    const stops = Math.log(high / low);
    return curved((share) => low * Math.exp(share * stops), (it) => Math.log(it / low) / stops);
  }
  if (low === 0 && span > 2000) {
    return curved((share) => high * share ** 3, (it) => Math.cbrt(it / high));
  }
  const step = Math.max(10 ** Math.floor(Math.log10(span / 100 || 1)), whole ? 1 : 0);
  const first = Math.floor(low / step);
  return {
    steps: Math.ceil(high / step) - first,
    value: (position) => tidy((first + position) * step, 6),
    position: (value) => value / step - first,
  };
}
