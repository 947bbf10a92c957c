// What the page knows, and who wants to hear when a part of it changes.

export const store = {
  layout: null, // the pipeline, which never changes
  state: null, // the settings
  frame: null, // the last picture, and what was measured
  chosen: null, // the node whose settings are open
  stream: null, // the one on the screen
  compare: "", // or "input", or "pinned"
  gamma: true,
  playing: true,
  message: null, // { text, refused }
};

const watchers = [];

export function set(changes) {
  Object.assign(store, changes);
  for (const { parts, react } of watchers) if (parts.some((part) => part in changes)) react();
}

/** Calls `react` now, and after each change to one of `parts`. */
export function watch(parts, react) {
  watchers.push({ parts, react });
  react();
}

export const tell = (text) => set({ message: { text } });
export const complain = (error) => set({ message: { text: error.message, refused: true } });
