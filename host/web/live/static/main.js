// Starts the page.

import { get } from "./api.js";
import { drawBar } from "./bar.js";
import { drawDiagram } from "./diagram.js";
import { byId } from "./dom.js";
import { drawHeader } from "./header.js";
import { listenToKeys } from "./keys.js";
import { drawLoops } from "./loops.js";
import { drawMeters } from "./meters.js";
import { drawPanel } from "./panel.js";
import { pump } from "./pump.js";
import { set } from "./store.js";
import { drawVerify } from "./verify.js";
import { drawViewer, prepare, view } from "./viewer.js";

history.replaceState(null, "", location.pathname); // the token is in a cookie by now

const [layout, state] = await Promise.all([get("layout"), get("state")]).catch((error) => {
  byId("message").textContent = error.message;
  throw error;
});
set({ layout, state, chosen: layout.nodes[0], stream: Object.values(layout.outputs)[0] });

drawHeader();
drawDiagram();
drawLoops();
drawBar();
drawViewer();
drawMeters();
drawPanel();
drawVerify();
listenToKeys();
pump(view, prepare);
