// The keyboard's short cuts, and the card that lists them.

import { toggleBypass } from "./diagram.js";
import { byId, element, list } from "./dom.js";
import { set, store } from "./store.js";
import { zoomBy, zoomTo } from "./viewer.js";

const FIELDS = "textarea, input[type=text]";

const press = (id) => () => byId(id).hidden || byId(id).click();

const KEYS = {
  "[": ["previous block", () => chooseNext(-1)],
  "]": ["next block", () => chooseNext(+1)],
  e: ["edit its settings", () => byId("panel").querySelector("fieldset :enabled")?.focus()],
  s: ["show its picture", () => set({ stream: [...store.chosen.streams, ...store.chosen.sources, store.stream][0] })],
  b: ["bypass it", () => toggleBypass(store.chosen)],
  c: ["compare with the block's input", () => set({ compare: store.compare ? "" : "input" })],
  p: ["pin the picture", press("pin")],
  g: ["display gamma", press("gamma")],
  k: ["pause or play", press("play")],
  l: ["software loops", press("loops")],
  "+": ["zoom in", () => zoomBy(2)],
  "-": ["zoom out", () => zoomBy(1 / 2)],
  0: ["fit", () => zoomTo(null)],
  1: ["pixel for pixel", () => zoomTo(1)],
  o: ["open a file", press("open")],
  v: ["verify in the RTL", press("verify")],
  "Ctrl+z": ["undo", press("undo")],
  "Ctrl+Shift+z": ["redo", press("redo")],
  "Ctrl+s": ["save", save],
  "?": ["this card", press("help")],
};

export function listenToKeys() {
  const card = element("dl", { class: "readings" });
  list(card, Object.entries(KEYS).map(([key, [what]]) => [what, key]));
  byId("keys").append(card);

  document.addEventListener("keydown", (event) => {
    const held = event.ctrlKey || event.metaKey;
    // AltGr, which some keyboards need for brackets, comes as Ctrl and Alt.
    const prefix = held && !event.altKey ? `Ctrl+${event.shiftKey ? "Shift+" : ""}` : "";
    const key = prefix + event.key.toLowerCase();
    const typing = event.target.matches(`select, ${FIELDS}`);
    if (!Object.hasOwn(KEYS, key) || (typing && key !== "Ctrl+s") || (event.altKey && !held)) return;
    event.preventDefault();
    KEYS[key][1]();
  });
}

function save() {
  // A value that is being typed counts.
  if (document.activeElement.matches(FIELDS)) document.activeElement.dispatchEvent(new Event("change"));
  byId("save").click();
}

function chooseNext(step) {
  const nodes = [...store.layout.nodes, ...store.layout.loops];
  set({ chosen: nodes.at((nodes.indexOf(store.chosen) + step) % nodes.length) });
  document.querySelector(".node.chosen .name").focus();
}
