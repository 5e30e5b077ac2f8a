// The implication graph: a band for each level, and edges from a reason's literals to what it
// forces. What the analysis resolves away lies right of all else, so the cut is a straight line.
const MOST_NODES = 48;
const ROW = 48,
  MARGIN = 58,
  TOP = 20;

const causesIn = (state, clause) =>
  literalsOf(clause)
    .map((lit) => state.assigned.get(Math.abs(lit)))
    .filter(Boolean);
const causesOf = (state, entry) =>
  entry.reason === null ? [] : causesIn(state, entry.reason).filter((cause) => cause !== entry);

function falseClauseOf(state) {
  const { kind, clause } = state.step;
  const isAbout = ["conflict", "analyze", "refute"].includes(kind) && clause !== null;
  return isAbout && literalsOf(clause).every((lit) => state.valueOf(lit) === false) ? clause : null;
}

// The entries that lead to `seeds`, nearest first.
function ancestry(state, seeds) {
  const found = new Set(seeds);
  for (const entry of found) for (const cause of causesOf(state, entry)) found.add(cause);
  return found;
}

// A conflict is laid out for the analysis that follows it, so that nothing moves in between.
function selectGraph(state) {
  const clause = falseClauseOf(state);
  const analysis = run.steps.slice(state.index, state.index + 2).find((step) => step.resolved);
  const reasons = new Set(clause === null ? [] : analysis?.resolved);
  const resolved = new Set(state.trail.filter((entry) => reasons.has(entry.reason)));
  const touching = [...reasons].flatMap((reason) => causesIn(state, reason));
  const learned = state.trail.filter(
    (entry) => clause !== null && analysis?.derived.includes(-entry.lit),
  );
  const recent = state.trail.slice(-MOST_NODES / 3).reverse();
  const involved = ancestry(
    state,
    clause === null ? recent : [...causesIn(state, clause), ...learned, ...touching],
  );
  const entries =
    state.trail.length <= MOST_NODES ? state.trail : [...involved].slice(0, MOST_NODES);
  return {
    clause,
    resolved,
    involved,
    learned: new Set(learned),
    touching: new Set(touching),
    entries: [...entries].sort((a, b) => a.position - b.position),
  };
}

// A node stands one column right of its latest cause in the same band.
function assignColumns(state, graph) {
  const nodes = new Map();
  const place = (entry, least) => {
    const causes = causesOf(state, entry).filter(
      (cause) => cause.level === entry.level && nodes.has(cause),
    );
    const column = Math.max(least, ...causes.map((cause) => nodes.get(cause).column + 1));
    nodes.set(entry, { column, level: entry.level, text: nameOf(entry.lit) });
  };
  const after = () => 1 + Math.max(-1, ...[...nodes.values()].map((node) => node.column));
  const isAside = (entry) => graph.clause !== null && !graph.involved.has(entry);
  for (const entry of graph.entries)
    if (!graph.resolved.has(entry) && !isAside(entry)) place(entry, 0);
  graph.cutColumn = after();
  for (const entry of graph.entries) if (graph.resolved.has(entry)) place(entry, graph.cutColumn);
  if (graph.clause !== null)
    nodes.set("conflict", { column: after(), level: state.level, text: "✗" });
  for (const entry of graph.entries) if (isAside(entry)) place(entry, 0);
  return nodes;
}

// Returns the bands, and gives each node its place.
function assignPlaces(nodes, pitch) {
  const bands = [];
  let top = TOP;
  for (const level of [...new Set([...nodes.values()].map((node) => node.level))].sort(
    (a, b) => a - b,
  )) {
    const members = [...nodes.values()].filter((node) => node.level === level);
    const columnOf = (node) => members.filter((other) => other.column === node.column);
    const height = ROW * Math.max(...members.map((node) => columnOf(node).length)) + 4;
    for (const node of members) {
      node.x = MARGIN + pitch * (node.column + 0.5);
      node.y = top - 4 + (height * (columnOf(node).indexOf(node) + 0.5)) / columnOf(node).length;
    }
    bands.push({ level, top, height });
    top += height + 4;
  }
  return bands;
}

// An edge that would run straight through other nodes bows over them.
function drawImplication(from, to, flags) {
  const isUpright = from.column === to.column;
  const [x1, y1] = isUpright
    ? [from.x + nodeWidth(from.text) / 2, from.y + 4]
    : [from.x + nodeWidth(from.text) / 2, from.y];
  const [x2, y2] = [to.x + ((isUpright ? 1 : -1) * nodeWidth(to.text)) / 2, to.y];
  const bow = Math.abs(y1 - y2) < 14 && to.column > from.column + 1 ? 26 : 0;
  const pull = Math.max(22, (x2 - x1) / 2.5);
  const d = `M${x1} ${y1}C${x1 + pull} ${y1 - bow} ${isUpright ? x2 + pull : x2 - pull} ${y2 - bow} ${x2} ${y2}`;
  return svg("path", { class: `edge ${classes(flags)}`, d, "marker-end": "url(#graph-arrow)" });
}

function drawImplications(state, graph, nodes) {
  const isCut = state.step.kind === "analyze";
  return [...nodes].map(([entry, node]) => {
    const isConflict = entry === "conflict";
    const causes = isConflict ? causesIn(state, graph.clause) : causesOf(state, entry);
    return causes
      .filter((cause) => nodes.has(cause))
      .map((cause) =>
        drawImplication(nodes.get(cause), node, {
          crossing:
            isCut && (isConflict || graph.resolved.has(entry)) && !graph.resolved.has(cause),
          aside: graph.clause !== null && !isConflict && !graph.involved.has(entry),
        }),
      );
  });
}

function drawLiterals(state, graph, nodes) {
  const isCut = state.step.kind === "analyze";
  return [...nodes].map(([entry, node]) => {
    if (entry === "conflict") return drawNode(node, { conflict: true }, labelOf(graph.clause));
    const crosses =
      isCut && graph.touching.has(entry) && !graph.resolved.has(entry) && entry.level > 0;
    const minimised = crosses && !graph.learned.has(entry);
    return drawNode(
      node,
      {
        decision: isDecision(entry),
        fresh: entry.step === state.step,
        aside: graph.clause !== null && !graph.involved.has(entry),
        "in-clause": isCut && graph.learned.has(entry),
        minimised,
      },
      minimised ? "minimised" : originOf(entry) || "decision",
    );
  });
}

function drawCut(x, width, height) {
  return [
    svg("rect", { class: "cut-side", x, y: TOP, width: width - x, height: height - TOP }),
    svg("line", { class: "cut", x1: x, x2: x, y1: TOP - 4, y2: height }),
    svg("text", { class: "caption cut-label", x, y: 7 }, "cut"),
    svg("text", { class: "caption right", x: x - 18, y: 7 }, "reason side"),
    svg("text", { class: "caption left", x: x + 18, y: 7 }, "conflict side"),
  ];
}

function showGraph(state) {
  const graph = selectGraph(state);
  const nodes = assignColumns(state, graph);
  const hidden = state.trail.length - graph.entries.length;
  show("graph-note", "literals and their reasons", hidden > 0 && `; ${hidden} left out`);
  if (!nodes.size)
    return show("graph", html("p", "empty", "The graph grows with the first decision."));
  const pitch = 48 + Math.max(...[...nodes.values()].map((node) => nodeWidth(node.text)));
  const bands = assignPlaces(nodes, pitch);
  const width =
    MARGIN + 10 + pitch * (1 + Math.max(...[...nodes.values()].map((node) => node.column)));
  const height = bands.at(-1).top + bands.at(-1).height;
  showDrawing(
    "graph",
    width,
    height,
    bands
      .map(({ level, top, height }) => [
        svg("rect", { class: "band", y: top, width, height, rx: 6 }),
        svg("text", { class: "caption left", x: 8, y: top + 13 }, `level ${level}`),
      ])
      .flat(),
    state.step.kind === "analyze" && drawCut(MARGIN + pitch * graph.cutColumn, width, height),
    drawImplications(state, graph, nodes).flat(),
    drawLiterals(state, graph, nodes),
  );
  const panel = byId("graph");
  reveal(panel, panel.querySelector(".conflict") ?? [...panel.querySelectorAll(".fresh")].at(-1));
}
