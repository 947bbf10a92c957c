// The picture's histogram, and a chart for the arrays that each block measures.

import { colourMap, heatMap, histogram } from "./charts.js";
import { byId, element } from "./dom.js";
import { store, watch } from "./store.js";

const COLOURS = ["red", "green", "blue"];
const CHANNEL = /_?(red|green|blue|luma)$/;

export function drawMeters() {
  meter("The picture", "", (canvas, frame) => histogram(canvas, frame.histogram ?? {}));
  for (const node of store.layout.nodes) {
    const arrays = node.statistics.filter((it) => it.entries);
    drawMaps(node.name, arrays.filter((it) => it.columns));
    drawHistograms(node.name, arrays.filter((it) => !it.columns));
  }
}

function meter(caption, kind, draw) {
  const canvas = element("canvas", { role: "img", "aria-label": caption });
  byId("meters").append(element("figure", { class: kind }, element("figcaption", {}, caption), canvas));
  const redraw = () => store.frame && draw(canvas, store.frame);
  watch(["frame"], redraw);
  new ResizeObserver(() => requestAnimationFrame(redraw)).observe(canvas);
}

/** Arrays whose names differ only in their colour share a chart. */
function drawHistograms(block, arrays) {
  for (const [group, members] of Map.groupBy(arrays, (it) => it.name.replace(CHANNEL, ""))) {
    meter(group ? `${block}.${group}` : block, "", (canvas, { statistics }) => {
      const series = members.map(({ name }) => [name.match(CHANNEL)?.[1], statistics[block]?.[name] ?? []]);
      // One that has counted nothing, such as that of an empty region, leaves its room to others.
      canvas.parentElement.hidden = !series.some(([, counts]) => counts.some(Boolean));
      histogram(canvas, Object.fromEntries(series));
    });
  }
}

/** Sums of red, green and blue, with their count, make one map of mean colours. */
function drawMaps(block, maps) {
  const sums = [...COLOURS, "count"];
  const coloured = sums.every((name) => maps.some((it) => it.name === name));
  if (coloured) {
    meter(block, "map", (canvas, { statistics }) => {
      if (statistics[block]) drawMeans(canvas, maps[0].columns, statistics[block]);
    });
  }
  for (const { name, columns } of maps.filter((it) => !coloured || !sums.includes(it.name))) {
    meter(`${block}.${name}`, "map", (canvas, { statistics }) => {
      if (statistics[block]) heatMap(canvas, columns, statistics[block][name]);
    });
  }
}

function drawMeans(canvas, columns, measured) {
  const means = measured.count.map((count, i) => count && COLOURS.map((it) => measured[it][i] / count));
  const most = Math.max(1, ...means.flat());
  const colours = means.map((mean) => mean && mean.map((it) => (it / most) ** (1 / 2.2)));
  const hints = means.map((mean) => (mean ? mean.map(Math.round).join(", ") : "nothing counted"));
  colourMap(canvas, columns, colours, hints);
}
