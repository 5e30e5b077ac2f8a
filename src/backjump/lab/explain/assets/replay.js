// The solver's state after a step, found by applying the recorded changes from the start.
class Replay {
  constructor() {
    this.rewind();
  }

  rewind() {
    this.index = -1;
    this.trail = [];
    this.assigned = new Map(); // by variable: its entry of the trail
    this.marks = new Map();
    this.held = new Set(Array(run.inputs).keys());
    this.root = { level: 0, text: "root", children: [] };
    this.path = [this.root];
    this.leaves = [];
    this.bias = new Map();
    this.order = new Map();
    this.gamma = new Map();
  }

  goTo(index) {
    if (index < this.index) this.rewind();
    while (this.index < index) this.apply(run.steps[++this.index]);
  }

  get step() {
    return run.steps[this.index];
  }

  get level() {
    return this.trail.at(-1)?.level ?? 0;
  }

  valueOf(lit) {
    const entry = this.assigned.get(Math.abs(lit));
    return entry && entry.lit === lit;
  }

  apply(step) {
    this.levelBefore = this.level;
    for (const { lit } of this.trail.splice(step.keep ?? this.trail.length)) {
      this.assigned.delete(Math.abs(lit));
    }
    for (const [lit, level, reason] of step.push ?? []) {
      this.trail.push({ lit, level, reason, step, position: this.trail.length });
      this.assigned.set(Math.abs(lit), this.trail.at(-1));
    }
    for (const [clause, ...marks] of step.marks ?? []) this.marks.set(clause, marks);
    for (const clause of step.born ?? []) this.held.add(clause);
    for (const clause of step.died ?? []) this.held.delete(clause);
    this.applyToFlex(step);
    this.applyToTree(step);
  }

  applyToFlex(step) {
    for (const lit of step.bias ?? []) this.bias.set(Math.abs(lit), lit);
    for (const edge of step.unordered ?? []) this.order.delete(String(edge));
    for (const edge of step.ordered ?? []) this.order.set(String(edge), edge);
    for (const [variable, clause] of Object.entries(step.gamma ?? {})) {
      if (clause === null) this.gamma.delete(Number(variable));
      else this.gamma.set(Number(variable), clause);
    }
  }

  // The tree has a node for each decision, and a leaf for each conflict and for the model.
  applyToTree({ kind, literal }) {
    const isBranch = ["decide", "flip", "assume"].includes(kind);
    const deepest = isBranch ? this.level - 1 : this.level;
    while (this.path.at(-1).level > deepest) this.path.pop();
    const parent = this.path.at(-1);
    if (kind === "backjump" || kind === "add") this.leaves.at(-1).jump = parent;
    if (!isBranch && kind !== "conflict" && kind !== "satisfy") return;
    const text = isBranch ? nameOf(literal) : kind === "conflict" ? "✗" : "✓";
    const node = { kind, text, parent, level: this.level, children: [] };
    parent.children.push(node);
    (isBranch ? this.path : this.leaves).push(node);
  }
}
