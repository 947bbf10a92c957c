// Starts a verification, and follows it while the page goes on working.

import { get, post } from "./api.js";
import { byId } from "./dom.js";
import { change } from "./pump.js";
import { complain, store, watch } from "./store.js";

const POLL_MS = 400;

const WORDS = {
  idle: () => "",
  running: (it) => (it.frames ? `Verifying: frame ${it.frames} of ${it.of}…` : "Building and running the RTL…"),
  passed: (it) => `RTL equals the model: ${it.pixels.toLocaleString("en")} pixels after each of ${it.blocks} blocks`,
  failed: (it) => `RTL differs: ${it.message}`,
  error: (it) => `Not verified: ${it.message}`,
};

export function drawVerify() {
  let status = { state: "idle" };

  function show() {
    const old = status.state !== "idle" && status.revision !== store.state.revision;
    byId("verdict").textContent = WORDS[status.state](status) + (old ? " (for earlier settings)" : "");
    byId("verdict").className = old && status.state === "passed" ? "" : status.state;
    byId("verify").disabled = status.state === "running";
  }

  function follow(answer) {
    status = answer;
    show();
    if (status.state === "running") setTimeout(poll, POLL_MS);
  }

  const poll = () => get("verify").then(follow, complain);
  async function start() {
    follow(await post("verify"));
    return store.state;
  }
  // In the queue, so that it comes after the changes that were made before it.
  byId("verify").onclick = () => change("verify", start);
  watch(["state"], show);
  poll();
}
