// The picture: what is asked of the server for it, and how it is zoomed, panned and compared.

import { byId } from "./dom.js";
import { paint } from "./paint.js";
import { probe } from "./probe.js";
import { refresh } from "./pump.js";
import { store, watch } from "./store.js";
import { Viewport } from "./viewport.js";

const PINNED = "(pinned)";
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

const canvas = byId("picture");
const viewport = new Viewport(canvas);

export function view() {
  const { window } = viewport;
  const across = Math.ceil((window[2] - window[0]) * viewport.size[0] * viewport.scale);
  return { stream: store.stream, against: against(), window, across, gamma: store.gamma };
}

/** Decodes a frame's pictures, so that it is drawn all at once. */
export async function prepare(frame) {
  const decode = async (tile) => {
    const bytes = Uint8Array.fromBase64?.(tile.image) ?? Uint8Array.from(atob(tile.image), (it) => it.charCodeAt(0));
    tile.image = await createImageBitmap(new Blob([bytes]));
  };
  await Promise.all([frame.after, frame.before].filter(Boolean).map(decode));
  return frame;
}

export const zoomBy = (factor, point) => zoomTo(viewport.scale * factor, point);

export function zoomTo(scale, point) {
  viewport.zoomTo(scale, point);
  moved();
}

export function drawViewer() {
  const pointOf = (event) => [event.offsetX, event.offsetY].map((it) => it * devicePixelRatio);
  const look = probe(viewport);
  let held = null;

  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    zoomBy(2 ** -Math.max(-0.5, Math.min(event.deltaY / 200, 0.5)), pointOf(event));
  });
  canvas.addEventListener("dblclick", (event) => zoomTo(viewport.fitted ? 48 * devicePixelRatio : null, pointOf(event)));
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    held = pointOf(event);
  });
  canvas.addEventListener("lostpointercapture", () => (held = null));
  canvas.addEventListener("pointerleave", () => look(null));
  canvas.addEventListener("pointermove", (event) => {
    const point = pointOf(event);
    if (held) pan(point.map((it, axis) => it - held[axis]));
    held &&= point;
    look(point);
  });
  canvas.addEventListener("keydown", (event) => {
    if (!ARROWS[event.key]) return;
    event.preventDefault();
    pan(ARROWS[event.key].map((it) => it * Math.max(48, viewport.scale)));
    look([canvas.width / 2, canvas.height / 2]);
  });
  byId("split").addEventListener("input", draw);
  new ResizeObserver(moved).observe(canvas);
  watch(["stream", "compare", "gamma", "playing"], refresh);
  watch(["frame"], draw);
}

function against() {
  if (store.compare === "pinned") return PINNED;
  const maker = store.layout.nodes.find((node) => node.streams.includes(store.stream));
  return store.compare ? maker.sources[0] : null;
}

function pan(by) {
  viewport.pan(by);
  moved();
}

function moved() {
  draw();
  refresh();
}

function draw() {
  const { frame } = store;
  byId("fault").hidden = !frame?.fault;
  byId("fault").textContent = frame?.fault ?? "";
  byId("split").hidden = !frame?.before;
  if (!frame?.after) return;
  if (String(viewport.size) !== String(frame.after.size)) {
    viewport.size = frame.after.size;
    refresh(); // the window that was asked for was of another size
  }
  paint(viewport, frame, { share: byId("split").value / 100, names: [against() ?? "", store.stream] });
  byId("zoom-fit").textContent = viewport.fitted ? "Fit" : `${Math.round(100 * viewport.scale)}%`;
  canvas.dataset.revision = frame.revision;
}
