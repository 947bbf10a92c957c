// One setting: its control, the entries of its table, and why a value was refused.

import { choice, control } from "./controls.js";
import { element, figure } from "./dom.js";
import { edit } from "./pump.js";
import { store } from "./store.js";

export function setting(described) {
  const { key } = described;
  const table = store.state.tables[key];
  const refusal = element("p", { class: "refused", role: "alert" });
  const aside = element("p", { class: "aside" });
  let point = table && nearestPoint(table);
  let sent = null; // the edit whose answer is awaited
  let inForce = null;

  function send(value, gesture) {
    const body = (sent = { key, value, point, gesture });
    edit(body, (error) => {
      if (sent === body) sent = null;
      show();
      refusal.textContent = error?.message ?? "";
    });
  }

  const input = control(described, key, send);
  const points = table && choice({ options: table.points }, `${key} by ${table.by}`, choosePoint);
  const reset = element("button", { class: "reset", "aria-label": `Reset ${key}` }, "reset");
  reset.addEventListener("click", () => send(null));
  const body = element("fieldset", {}, input.node);
  const title = element("div", { class: "title" }, element("span", {}, described.name), reset);
  const inline = described.kind === "flag";
  if (inline) title.append(body);
  const doc = element("p", { class: "doc" }, described.doc.replaceAll("`", ""));
  const node = element("div", { class: "setting" }, title, points?.node, inline ? null : body);
  node.append(refusal, aside, doc);

  function choosePoint(chosen) {
    point = chosen;
    show();
  }

  function show() {
    if (sent) return; // the hand is ahead of the server
    const { values, tables, changed } = store.state;
    // Undo, or a later edit that it goes with, may outdate a refusal.
    if (inForce !== String(values[key])) refusal.textContent = "";
    inForce = String(values[key]);
    const driven = table ? undefined : store.frame?.driven[key];
    input.show(driven ?? (table ? tables[key].values[table.points.indexOf(point)] : values[key]));
    points?.show(point);
    body.disabled = driven !== undefined;
    reset.hidden = !changed.includes(key);
    node.classList.toggle("changed", !reset.hidden);
    if (table) {
      const now = figure(conditionOf(table), 4);
      aside.textContent = `The entry for ${table.by} ${point}; the picture is at ${now}.`;
    } else aside.textContent = body.disabled ? "The software loops set this." : "";
  }
  return { node, show };
}

const conditionOf = ({ by }) => store.frame?.conditions[by] ?? store.state.values[`sensor.${by}`];

function nearestPoint(table) {
  const distance = (point) => Math.abs(Math.log(point / conditionOf(table)));
  return table.points.reduce((best, it) => (distance(it) < distance(best) ? it : best));
}
