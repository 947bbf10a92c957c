// Paints a frame's tiles, the divider between them, and the values of large pixels.

import { cleared } from "./dom.js";

const LEAST_LABELLED = 40; // a pixel's side, in CSS pixels

/** `divider` has the `share` of the canvas at which the tiles meet, and their two `names`. */
export function paint(viewport, { after, before }, divider) {
  const { canvas } = viewport;
  const context = cleared(canvas);
  paintTile(context, viewport, after);
  if (!before) return;
  const edge = Math.round(divider.share * canvas.width);
  context.save();
  context.beginPath();
  context.rect(0, 0, edge, canvas.height);
  context.clip();
  paintTile(context, viewport, before);
  context.restore();
  context.fillStyle = "#fff";
  context.fillRect(edge, 0, devicePixelRatio, canvas.height);
  const unit = 8 * devicePixelRatio;
  write(context, divider.names[0], edge - unit, 2 * unit, "right");
  write(context, divider.names[1], edge + unit, 2 * unit, "left");
}

function paintTile(context, viewport, { image, size, box, values }) {
  const [left, top] = viewport.pointAt([box[0] / size[0], box[1] / size[1]]);
  const [right, bottom] = viewport.pointAt([box[2] / size[0], box[3] / size[1]]);
  const [width, height] = [(right - left) / (box[2] - box[0]), (bottom - top) / (box[3] - box[1])];
  context.imageSmoothingEnabled = width < 3;
  context.drawImage(image, left, top, right - left, bottom - top);
  if (!values || width < LEAST_LABELLED * devicePixelRatio) return;
  values.forEach((row, y) =>
    row.forEach((samples, x) =>
      samples.forEach((sample, line) => {
        const lower = (line - (samples.length - 1) / 2) * 12 * devicePixelRatio;
        write(context, sample, left + (x + 0.5) * width, top + (y + 0.5) * height + lower, "center");
      }),
    ),
  );
}

function write(context, text, x, y, textAlign) {
  const font = `${11 * devicePixelRatio}px ui-monospace, monospace`;
  const outline = { strokeStyle: "#000a", lineWidth: 2.5 * devicePixelRatio, lineJoin: "round" };
  Object.assign(context, { font, textAlign, textBaseline: "middle", fillStyle: "#fff", ...outline });
  context.strokeText(text, x, y);
  context.fillText(text, x, y);
}
