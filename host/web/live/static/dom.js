// Builds elements. Text only ever becomes a text node, so no name can become markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

export function shape(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** Fills a <dl> from [name, value, hint] rows. */
export function list(target, rows) {
  const pair = ([name, value, title]) => [element("dt", { title }, name), element("dd", {}, value)];
  target.replaceChildren(...rows.flatMap(pair));
}

/** A number without the noise of its last bits. */
export const figure = (number, digits = 6) =>
  String(Number.isInteger(number) ? number : Number(number.toPrecision(digits)));

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** A cleared context whose units are the screen's own pixels. */
export function cleared(canvas) {
  const width = Math.round(canvas.clientWidth * devicePixelRatio);
  const height = Math.round(canvas.clientHeight * devicePixelRatio);
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext("2d");
  context.clearRect(0, 0, width, height);
  return context;
}

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value != null) node.setAttribute(name, value);
  }
  node.append(...children.filter((child) => child != null));
  return node;
}
