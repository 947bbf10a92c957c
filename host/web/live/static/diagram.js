// The pipeline: each block's wires, its bypass switch, and a tap for each of its streams.

import { byId, element, shape } from "./dom.js";
import { lanes } from "./lanes.js";
import { edit } from "./pump.js";
import { complain, set, store, watch } from "./store.js";

const ROW = 28; // as `.node` is high
const LANE = 14;
const x = (lane) => 18 + lane * LANE;
const y = (row) => (row + 0.5) * ROW;

export function drawDiagram() {
  const { nodes, outputs, loops } = store.layout;
  const ends = Object.entries(outputs).map(([name, it]) => ({ name, sources: [it], streams: [] }));
  const all = [...nodes, ...ends];
  const { places, wires, width } = lanes(all);
  const marks = all.map((node, row) => mark(node, row, places[row]));
  const drawing = shape("svg", { width: x(width), height: all.length * ROW, "aria-hidden": true });
  drawing.append(...wires.map(wire), ...marks);

  const endRows = ends.map(({ name }) => element("div", { class: "node end" }, name));
  byId("diagram").style.setProperty("--gutter", `${x(width)}px`);
  byId("diagram").append(...nodes.map(row), ...endRows, drawing);
  byId("loop-nodes").append(...loops.map(row));
}

const isBypassed = (node) => Boolean(store.state.values[node.bypass]);

const switches = new Map(); // by node

export const toggleBypass = (node) => switches.get(node)?.click();

function wire({ stream, from, via, to }) {
  const bend = (lane, top, next) =>
    `C${x(lane)},${top + ROW / 2} ${x(next)},${top + ROW / 2} ${x(next)},${top + ROW}`;
  const between =
    to.row - from.row === 1
      ? bend(from.lane, y(from.row), to.lane)
      : `${bend(from.lane, y(from.row), via)} V${y(to.row - 1)} ${bend(via, y(to.row - 1), to.lane)}`;
  const path = shape("path", { d: `M${x(from.lane)},${y(from.row)} ${between}` });
  watch(["stream"], () => path.classList.toggle("shown", store.stream === stream));
  return path;
}

function mark(node, row, lane) {
  const isEnd = !node.sources.length || !node.settings;
  const place = { x: x(lane) - 3.5, y: y(row) - 3.5, width: 7, height: 7 };
  const square = shape("rect", { ...place, rx: isEnd ? 4 : 1, class: isEnd ? "end" : null });
  watch(["state"], () => square.classList.toggle("bypassed", isBypassed(node)));
  return square;
}

function row(node) {
  const choose = () => set({ chosen: node });
  const name = element("button", { class: "name", title: node.type, onclick: choose }, node.name);
  const line = element("div", { class: "node" }, name, node.bypass ? bypass(node) : null);
  line.append(...node.streams.map(tap));
  watch(["state", "chosen"], () => {
    const changed = store.state.changed.some((key) => key.startsWith(`${node.name}.`));
    line.classList.toggle("changed", changed);
    line.classList.toggle("chosen", store.chosen === node);
    line.classList.toggle("bypassed", isBypassed(node));
    name.setAttribute("aria-current", store.chosen === node);
  });
  return line;
}

function bypass(node) {
  let sent = null; // the edit whose answer is awaited; until then the switch is ahead of the server
  const show = () => sent || (input.checked = !isBypassed(node));

  function send() {
    const body = (sent = { key: node.bypass, value: !input.checked });
    edit(body, (error) => {
      if (sent === body) sent = null;
      if (error) complain(error);
      show();
    });
  }

  const input = element("input", {
    type: "checkbox",
    role: "switch",
    "aria-label": `Run ${node.name}`,
    title: "Off bypasses the block (B)",
    onchange: send,
  });
  switches.set(node, input);
  watch(["state"], show);
  return input;
}

function tap(stream) {
  const input = element("input", {
    type: "radio",
    name: "stream",
    class: "tap",
    "aria-label": `Show ${stream}`,
    title: `Show ${stream}`,
    onchange: () => set({ stream }),
  });
  watch(["stream"], () => (input.checked = store.stream === stream));
  return input;
}
