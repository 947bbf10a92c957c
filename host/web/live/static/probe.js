// Reads the samples of the pixel under the pointer.

import { post } from "./api.js";
import { byId } from "./dom.js";
import { store, watch } from "./store.js";

/** Returns the function that is told where the pointer is, or null when it has left. */
export function probe(viewport) {
  let point = null;
  let asking = false;

  async function read() {
    if (asking) return;
    const asked = point;
    const share = asked && viewport.shareAt(asked);
    let text = "";
    if (share?.every((it) => it >= 0 && it < 1)) {
      const [x, y] = share.map((it, axis) => Math.floor(it * viewport.size[axis]));
      asking = true;
      const samples = await post("pixel", { stream: store.stream, x, y }).catch(() => ({}));
      asking = false;
      text = [`${x}, ${y}`, ...Object.entries(samples).map((it) => it.join(" "))].join("   ");
    }
    byId("pixel").textContent = text;
    if (point !== asked) read();
  }

  watch(["frame"], read);
  return (now) => {
    point = now;
    read();
  };
}
