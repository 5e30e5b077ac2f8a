// The clauses, with the values of their literals and what the propagation scheme knows of them.
const CLAUSES_A_PAGE = 120;
let clausePages = 1;

function clausesInPlay(step) {
  const reasons = (step.push ?? []).map(([, , reason]) => reason);
  const visited = step.kind === "propagate" ? (step.marks ?? []).map(([clause]) => clause) : [];
  const all = [step.clause, ...(step.resolved ?? []), ...reasons, ...visited, ...(step.died ?? [])];
  return new Set(all.filter(Number.isInteger));
}

function clauseTag(state, clause, values) {
  if (!state.held.has(clause)) return "deleted";
  if (values.every((value) => value === false)) return "false";
  const forced = literalsOf(clause).find(
    (lit) => state.assigned.get(Math.abs(lit))?.reason === clause,
  );
  if (forced) return `forces ${shortened(nameOf(forced))}`;
  if (run.options.propagation !== "counters" || !state.marks.has(clause)) return "";
  const [free, satisfier] = state.marks.get(clause);
  return satisfier ? `true by ${shortened(nameOf(satisfier))}` : `counter ${free}`;
}

function clauseRow(state, clause, active) {
  const watches = run.options.propagation === "counters" ? [] : (state.marks.get(clause) ?? []);
  const values = literalsOf(clause).map((lit) => state.valueOf(lit));
  const chips = literalsOf(clause).map((lit, index) =>
    chip(
      lit,
      { true: values[index], false: values[index] === false, watched: watches.includes(lit) },
      run.options.propagation === "head-tail" && ["h", "t"][watches.indexOf(lit)],
    ),
  );
  const tag = clauseTag(state, clause, values);
  const flags = {
    active,
    learned: clause >= run.inputs,
    falsified: tag === "false",
    gone: tag === "deleted",
  };
  return row(classes(flags), labelOf(clause), chips.length ? chips : "⊥", tag);
}

// A long list starts with the clauses of this step, and then the newest learned ones.
function showClauses(state) {
  const inPlay = clausesInPlay(state.step);
  const held = [...state.held];
  const learned = held.filter((clause) => clause >= run.inputs);
  const isLong = held.length > CLAUSES_A_PAGE;
  const all = [
    ...new Set(isLong ? [...inPlay, ...learned.reverse(), ...held] : [...held, ...inPlay]),
  ];
  const shown = all.slice(0, clausePages * CLAUSES_A_PAGE);
  const more =
    shown.length < all.length && html("button", "", `Show more of ${count(all.length, "clause")}`);
  if (more) {
    more.onclick = () => {
      const top = byId("clauses").scrollTop;
      clausePages *= 2;
      showClauses(state);
      byId("clauses").scrollTop = top;
      byId("clauses").focus({ preventScroll: true });
    };
  }
  show(
    "clauses",
    shown.map((clause) => clauseRow(state, clause, inPlay.has(clause))),
    more,
  );
  show(
    "clauses-note",
    `${held.length - learned.length} given, ${learned.length} learned`,
    isLong && "; this step's come first",
  );
  const [first] = inPlay;
  reveal(byId("clauses"), byId("clauses").children[shown.indexOf(first)]);
}

function showLegend() {
  const pointer = { watched: "watched", "head-tail": "head or tail" }[run.options.propagation];
  const entries = [
    ["true", "true"],
    ["false", "false"],
    ["", "free"],
    ["watched", pointer],
  ];
  show(
    "legend",
    entries.map(([kind, text]) => text && html("span", `literal ${kind}`, text)),
  );
}
