// The search tree: decisions, the conflicts that ended them, and the jumps back.
const MOST_LEAVES = 24;
const TREE_ROW = 42;

// Gives each of `shown` its place in `places`: leaves side by side, a parent over its children.
function placeSubtree(node, depth, shown, layout) {
  const below = node.children
    .filter((child) => shown.has(child))
    .map((child) => placeSubtree(child, depth + 1, shown, layout));
  const x = below.length
    ? (below[0].x + below.at(-1).x) / 2
    : layout.pitch * layout.leaves++ + layout.pitch / 2;
  const place = { x, y: 14 + TREE_ROW * depth, text: node.text };
  layout.places.set(node, place);
  layout.height = Math.max(layout.height, place.y + 14);
  return place;
}

function drawJump(from, to) {
  const [x1, x2] = [from.x + 15, to.x + nodeWidth(to.text) / 2];
  const d = `M${x1} ${from.y}C${x1 + 24} ${from.y - 10} ${x2 + 34} ${to.y + 12} ${x2} ${to.y + 3}`;
  return svg("path", { class: "edge jump", d, "marker-end": "url(#tree-arrow)" });
}

// The recent leaves and the current path, with their ancestors up to a height that can be drawn.
function selectTree(state) {
  const tips = [...state.leaves.slice(-MOST_LEAVES), state.path.at(-1)];
  const top = state.path[Math.max(0, state.path.length - 100)];
  const shown = new Set();
  for (const tip of tips) {
    const line = [];
    for (let node = tip; node; node = node === top ? null : node.parent) line.push(node);
    if (line.at(-1) === top && line.length <= 200) for (const node of line) shown.add(node);
  }
  return { top, shown };
}

function showTree(state) {
  const { top, shown } = selectTree(state);
  const pitch = 12 + Math.max(...[...shown].map((node) => nodeWidth(node.text)));
  const layout = { places: new Map(), pitch, leaves: 0, height: 0 };
  placeSubtree(top, 0, shown, layout);
  const { places } = layout,
    onPath = new Set(state.path);
  const branches = [...places]
    .filter(([node]) => node !== top)
    .map(([node, to]) => {
      const from = places.get(node.parent);
      const d = `M${from.x} ${from.y + 12}L${to.x} ${to.y - 12}`;
      return svg("path", { class: `edge ${classes({ current: onPath.has(node) })}`, d });
    });
  const last = state.leaves.at(-1);
  const jump =
    places.has(last) && places.has(last.jump) && drawJump(places.get(last), places.get(last.jump));
  const nodes = [...places].map(([node, place]) =>
    drawNode(place, {
      decision: onPath.has(node) && node !== state.root,
      conflict: node.kind === "conflict",
      model: node.kind === "satisfy",
      tip: node === state.path.at(-1),
    }),
  );
  showDrawing("tree", pitch * layout.leaves + 24, layout.height, branches, jump, nodes);
  const conflicts = state.leaves.filter((leaf) => leaf.kind === "conflict").length;
  show(
    "tree-note",
    count(conflicts, "conflict"),
    conflicts > MOST_LEAVES && "; the latest are shown",
    jump && "; dashed: the last backjump",
  );
  reveal(byId("tree"), byId("tree").querySelector(".tip"));
}
