// Histograms and maps, each on a canvas.

import { cleared } from "./dom.js";

const INKS = { red: "#ff5f56", green: "#4fd27c", blue: "#5b9dff" };
const PLAIN_INK = "#c8c8cc";

/** `series` has counts by name. Heights are roots, so that a few clipped pixels still show. */
export function histogram(canvas, series) {
  const context = cleared(canvas);
  const { width, height } = canvas;
  const most = Math.max(1, ...Object.values(series).flat());
  context.lineWidth = devicePixelRatio;
  for (const [name, counts] of Object.entries(series)) {
    const step = width / counts.length;
    context.beginPath();
    context.moveTo(0, height + 1);
    counts.forEach((count, bin) => {
      const top = (height + 1) * (1 - 0.95 * Math.sqrt(count / most));
      context.lineTo(bin * step, top);
      context.lineTo((bin + 1) * step, top);
    });
    context.lineTo(width, height + 1);
    context.fillStyle = context.strokeStyle = INKS[name] ?? PLAIN_INK;
    context.globalAlpha = 0.14;
    context.fill();
    context.globalAlpha = 0.9;
    context.stroke();
  }
}

/** The start and length of a cell, on whole pixels. */
function cell(place, side) {
  const start = Math.round(place * side);
  return [start, Math.round((place + 1) * side) - start];
}

/** `colours` are [r, g, b] from 0 to 1, row by row. A null leaves its cell empty. */
export function colourMap(canvas, columns, colours, hints) {
  const context = cleared(canvas);
  const rows = Math.ceil(colours.length / columns);
  const [width, height] = [canvas.width / columns, canvas.height / rows];
  const gap = width > 8 ? 1 : 0;
  colours.forEach((colour, index) => {
    if (!colour) return;
    context.fillStyle = `rgb(${colour.map((it) => 255 * it).join(" ")})`;
    const [left, across] = cell(index % columns, width);
    const [top, down] = cell(Math.floor(index / columns), height);
    context.fillRect(left, top, across - gap, down - gap);
  });
  canvas.onpointermove = ({ offsetX, offsetY }) => {
    const column = Math.floor((offsetX / canvas.clientWidth) * columns);
    canvas.title = hints[Math.floor((offsetY / canvas.clientHeight) * rows) * columns + column] ?? "";
  };
}

export function heatMap(canvas, columns, values) {
  const low = values.reduce((a, b) => Math.min(a, b));
  const span = values.reduce((a, b) => Math.max(a, b)) - low || 1;
  const greys = values.map((it) => Array(3).fill(0.15 + (0.75 * (it - low)) / span));
  colourMap(canvas, columns, greys, values);
}
