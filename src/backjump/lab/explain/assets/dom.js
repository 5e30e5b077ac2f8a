// The run, and helpers that build the page. Strings become text nodes, never markup.
const byId = (id) => document.getElementById(id);
const run = JSON.parse(byId("run").textContent);

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children.flat(2)) if (child) element.append(child);
  return element;
}
const html = (tag, className, ...children) =>
  filled(document.createElement(tag), { class: className }, children);
const svg = (tag, attributes, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function show(id, ...children) {
  byId(id).replaceChildren();
  filled(byId(id), {}, children);
}

// classes({ a: true, b: false }) is "a".
const classes = (flags) =>
  Object.keys(flags)
    .filter((name) => flags[name])
    .join(" ");
const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
const nameOf = (lit) => (lit < 0 ? "¬" : "") + (run.names[Math.abs(lit)] ?? Math.abs(lit));
const labelOf = (clause) => run.clauses[clause].label;
const literalsOf = (clause) => run.clauses[clause].literals;
const byVariable = (literals) => [...literals].sort((a, b) => Math.abs(a) - Math.abs(b));

function listed(words, separator = ", ", most = 12) {
  const rest = words.length > most ? `${separator}… (${words.length} in all)` : "";
  return words.slice(0, most).join(separator) + rest;
}
const clauseText = (literals) => listed(byVariable(literals).map(nameOf), " ∨ ", 40) || "⊥";
const chip = (lit, flags = {}, note = "") =>
  html("span", `literal ${classes(flags)}`, nameOf(lit), note && html("sub", "", note));
const row = (className, label, chips, tag) =>
  html(
    "div",
    `row ${className}`,
    html("span", "label", label),
    html("span", "literals", chips),
    tag && html("span", "tag", tag),
  );

// Scrolls a panel, and not the page, until `target` is in view.
function reveal(panel, target) {
  if (!target) return;
  const outer = panel.getBoundingClientRect(),
    inner = target.getBoundingClientRect();
  const shift = (before, after) => (before < 0 ? before - 12 : after > 0 ? after + 12 : 0);
  panel.scrollBy(
    shift(inner.left - outer.left, inner.right - outer.left - panel.clientWidth),
    shift(inner.top - outer.top, inner.bottom - outer.top - panel.clientHeight),
  );
}

// A drawing fits its panel, unless that would make its text too small: then it scrolls.
function showDrawing(id, width, height, ...children) {
  const panel = byId(id);
  const fit = Math.min((panel.offsetWidth - 2) / width, (panel.offsetHeight - 2) / height);
  const scale = Math.max(0.72, Math.min(1.25, fit));
  const marker = {
    id: `${id}-arrow`,
    markerUnits: "userSpaceOnUse",
    markerWidth: 8,
    markerHeight: 8,
    refX: 7,
    refY: 4,
    orient: "auto",
  };
  const frame = {
    width: width * scale,
    height: height * scale,
    role: "img",
    viewBox: `0 0 ${width} ${height}`,
    "aria-labelledby": `${id}-note`,
  };
  show(id, svg("svg", frame, svg("marker", marker, svg("path", { d: "M0 0L8 4L0 8z" })), children));
}

const shortened = (text) => (text.length > 10 ? `${text.slice(0, 9)}…` : text);
const nodeWidth = (text) => Math.max(30, 14 + 8 * shortened(text).length);

function drawNode({ x, y, text }, flags, caption) {
  const width = nodeWidth(text);
  return svg(
    "g",
    { class: `node ${classes(flags)}`, transform: `translate(${x} ${y})` },
    svg("title", {}, text),
    svg("rect", { x: -width / 2, y: -12, width, height: 24, rx: flags.decision ? 4 : 12 }),
    svg("text", {}, shortened(text)),
    caption && svg("text", { class: "caption", y: 21 }, caption),
  );
}
