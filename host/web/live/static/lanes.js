// Lays a graph out with a row for each node, and a lane for each stream while it has readers left.

/** Nodes come after their sources. Returns each node's lane, and each wire's ends and lane. */
export function lanes(nodes) {
  const lastReader = new Map(nodes.flatMap((node, row) => node.sources.map((it) => [it, row])));
  const held = []; // the stream in each lane
  const starts = new Map();
  const wires = [];
  const freeLane = () => [...held, null].findIndex((stream) => !stream);

  const places = nodes.map((node, row) => {
    const ending = node.sources.filter((stream) => lastReader.get(stream) === row);
    const lane = ending.length ? held.indexOf(ending[0]) : freeLane();
    for (const stream of node.sources) {
      wires.push({ stream, from: starts.get(stream), via: held.indexOf(stream), to: { row, lane } });
    }
    for (const stream of new Set(ending)) held[held.indexOf(stream)] = null;
    for (const stream of node.streams.filter((it) => lastReader.has(it))) {
      held[held[lane] ? freeLane() : lane] = stream;
      starts.set(stream, { row, lane });
    }
    return lane;
  });
  return { places, wires, width: Math.max(...places, ...wires.map((it) => it.via)) + 1 };
}
