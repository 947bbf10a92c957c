// The switch of the software loops, and what they have found.

import { post } from "./api.js";
import { byId, figure, list } from "./dom.js";
import { change } from "./pump.js";
import { complain, store, watch } from "./store.js";

export function drawLoops() {
  const input = byId("loops");
  const showSwitch = () => (input.checked = store.state.loops);
  input.onchange = () => {
    const on = input.checked;
    change("loops", () => post("loops", { on }), (error) => {
      if (error) complain(error);
      showSwitch();
    });
  };
  watch(["state"], showSwitch);
  watch(["frame"], () => list(byId("loop-status"), store.frame?.loops ? rows(store.frame.loops) : []));
}

function rows({ time, gain, kelvin, wb, converged }) {
  return [
    ["state", converged ? "settled" : "moving"],
    time && ["time", `${figure(1000 * time, 3)} ms`],
    gain && ["gain", `×${gain.toFixed(2)}`],
    kelvin && ["light", `${Math.round(kelvin)} K`],
    wb && ["wb", wb.map((it) => it.toFixed(2)).join(" ")],
  ].filter(Boolean);
}
