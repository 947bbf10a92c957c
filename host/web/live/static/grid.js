// Rows of numbers: a cell for each if they are few, else a map. As text, they can change shape.

import { heatMap } from "./charts.js";
import { element, figure } from "./dom.js";
import { field } from "./field.js";

const MOST_ROWS = 16;
const MOST_COLUMNS = 5;

const asText = (rows) =>
  `[${rows.map((row) => `\n [${row.map((it) => figure(it)).join(", ")}],`).join("")}\n]`;

export function grid(described, label, send) {
  const text = field(described, `${label} as text`, send, { tag: "textarea", format: asText });
  Object.assign(text.node, { rows: 8, wrap: "off" });
  const summary = element("summary");
  const cells = element("div", { class: "cells" });
  const map = element("canvas");
  let rows = [];
  let fields = [];

  const cell = (y, x) =>
    field(described.each, `${label} row ${y + 1} column ${x + 1}`, (value) => {
      rows = rows.with(y, rows[y].with(x, value));
      send(rows);
    });

  function show(shown) {
    rows = shown;
    const columns = rows[0]?.length ?? 0;
    const few = rows.length <= MOST_ROWS && columns <= MOST_COLUMNS;
    const size = `${rows.length} × ${columns}, as text`;
    if (summary.textContent !== size) {
      summary.textContent = size;
      fields = few ? rows.map((row, y) => row.map((_, x) => cell(y, x))) : [];
      cells.style.setProperty("--columns", columns);
      cells.replaceChildren(...fields.flat().map((it) => it.node));
      map.hidden = few;
    }
    fields.forEach((row, y) => row.forEach((it, x) => it.show(rows[y][x])));
    if (!few) heatMap(map, columns, rows.flat());
    text.show(rows);
  }
  return { node: element("div", {}, cells, map, element("details", {}, summary, text.node)), show };
}
