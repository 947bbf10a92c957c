// The chosen node's settings, links and statistics.

import { byId, element, list } from "./dom.js";
import { setting } from "./setting.js";
import { store, watch } from "./store.js";

export function drawPanel() {
  const readings = element("dl", { class: "readings" });
  let settings = [];
  let scalars = [];
  let built = null;

  function build(node) {
    settings = node.settings.map(setting);
    scalars = node.statistics.filter((it) => !it.entries);
    const links = Object.entries(node.links).map(([name, from]) => `${name} follows ${from}.`);
    const remarks = settings.length ? links : [...links, "It has no settings."];
    const type = node.type === node.name ? null : element("span", {}, node.type);
    byId("panel").replaceChildren(
      element("h2", {}, node.name, type),
      ...settings.map((it) => it.node),
      ...remarks.map((it) => element("p", {}, it)),
      ...(scalars.length ? [element("h3", {}, "Measured"), readings] : []),
    );
    byId("panel").scrollTop = 0;
  }

  watch(["chosen", "state", "frame"], () => {
    const { chosen, state, frame } = store;
    // Another input may bring tables of its own, or replace them.
    const form = JSON.stringify([chosen.name, chosen.settings.map((it) => state.tables[it.key]?.points)]);
    if (form !== built) build(chosen);
    built = form;
    for (const it of settings) it.show();
    const measured = frame?.statistics[chosen.name] ?? {};
    list(readings, scalars.map(({ name, doc }) => [name, String(measured[name] ?? ""), doc]));
  });
}
