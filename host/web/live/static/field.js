// A value that is typed. Enter sends it, and Escape brings the one in force back.

import { element, figure } from "./dom.js";

const plain = (value) => (typeof value === "number" ? figure(value) : String(value));

export function field({ allowed }, label, send, { tag = "input", format = plain } = {}) {
  const node = element(tag, { type: "text", "aria-label": label, title: allowed, spellcheck: false });
  let shown = "";
  let typing = false;
  const stopTyping = () => {
    typing = false;
    node.value = shown;
  };
  node.addEventListener("input", () => (typing = true));
  node.addEventListener("keydown", (event) => event.key === "Escape" && stopTyping());
  node.addEventListener("change", () => {
    if (typing) send(node.value);
    typing = false;
  });
  return {
    node,
    show(value) {
      shown = format(value);
      if (!typing && node.value !== shown) node.value = shown;
    },
  };
}
