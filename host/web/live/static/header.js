// The input, the history and saving, and the line that reports on them.

import { get, post, upload } from "./api.js";
import { byId, element } from "./dom.js";
import { change } from "./pump.js";
import { set, store, tell, watch } from "./store.js";

export function drawHeader() {
  byId("pipeline").textContent = store.layout.name;
  byId("open").onclick = () => byId("file").click();
  byId("file").onchange = ({ target }) => {
    const [file] = target.files;
    target.value = "";
    if (file) change(Symbol(), () => open(file));
  };
  for (const route of ["undo", "redo"]) byId(route).onclick = () => change(Symbol(), () => post(route));
  byId("save").onclick = () => change(Symbol(), save);

  watch(["state"], () => {
    const { source, device, file, unsaved, uploads, undo, redo } = store.state;
    document.title = `${unsaved ? "• " : ""}${source} · unglare`;
    byId("source").replaceChildren(element("b", {}, source), ` · ${device}`, file ? ` · saves to ${file}` : "");
    byId("open").hidden = !uploads;
    byId("undo").disabled = !undo;
    byId("redo").disabled = !redo;
    byId("save").textContent = file ? "Save" : "Download";
    byId("save").title = `Unsaved keys: ${unsaved} (Ctrl+S)`;
    byId("save").classList.toggle("due", unsaved > 0);
  });
  watch(["state", "message"], () => {
    byId("message").textContent = store.message?.text ?? store.state.notes.join(" · ");
    byId("message").className = store.message?.refused ? "refused" : "";
  });
}

async function open(file) {
  tell(`Reading ${file.name}…`);
  const state = await upload(file);
  set({ message: null });
  return state;
}

async function save() {
  const { text } = await post("save");
  if (text === null) tell(`Saved ${store.state.file}`);
  else {
    const href = URL.createObjectURL(new Blob([text], { type: "application/toml" }));
    element("a", { href, download: "tuning.toml" }).click();
    URL.revokeObjectURL(href);
  }
  return get("state");
}
