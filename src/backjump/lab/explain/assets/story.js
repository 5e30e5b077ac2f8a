// What happened in a step, in words: a headline and an explanation.
const impliedIn = (step) =>
  (step.push ?? [])
    .filter(([, , reason]) => reason !== null)
    .map(([lit, , reason]) => `${nameOf(lit)} by ${labelOf(reason)}`);

const VISITS = {
  counters: (lit) => `The counters of all clauses with ${nameOf(lit)} or ${nameOf(-lit)} change.`,
  "head-tail": (lit) =>
    `Each head or tail on ${nameOf(-lit)} looks inward for a literal that is not false.`,
  watched: (lit) => `Each clause that watches ${nameOf(-lit)} looks for another literal to watch.`,
};
const CUTS = {
  "1uip": "until one literal of the last level is left, the first unique implication point",
  relsat: "until the decision is all that is left of the last level",
  decision: "until only decisions are left",
  flex: "until one literal of the last level is left and the bias falsifies every literal",
};

// The analysis is FLEX's if an `add` follows it, perhaps after one backjump.
function isFlexAnalysis(index) {
  const following = run.steps.slice(index + 1, index + 3).map((step) => step.kind);
  return run.options.algorithm === "pure-flex" || following.includes("add");
}

function tellAdd({ step, levelBefore, level }) {
  const [variable] = Object.entries(step.gamma).find(([, clause]) => clause === step.clause);
  const conclusion = literalsOf(step.clause).find((lit) => Math.abs(lit) === Number(variable));
  const dropped = Object.values(step.gamma).filter((clause) => clause === null).length;
  return [
    `Add ${clauseText(literalsOf(step.clause))} to Γ as ${labelOf(step.clause)}`,
    step.resolutions &&
      `It is the learned clause resolved with ${count(step.resolutions, "clause")} of Γ.`,
    `It concludes ${nameOf(conclusion)}, which the bias now makes true.`,
    dropped && `Weakening the order drops ${count(dropped, "clause")} from Γ.`,
    level < levelBefore && `The search goes back from level ${levelBefore} to level ${level}.`,
  ];
}

function tellRefutation({ step }) {
  if (step.core.length) {
    return [
      "Unsatisfiable under the assumptions",
      `The clauses refute ${listed(step.core.map(nameOf))}.`,
    ];
  }
  if (step.clause === null) return ["Unsatisfiable", "The empty clause follows."];
  const reason =
    run.options.algorithm === "dpll" ? "no decision is left to flip" : "no decision is to blame";
  return ["Unsatisfiable", `${labelOf(step.clause)} is false, and ${reason}.`];
}

const STORIES = {
  start: ({ step }) => [
    `Start with ${count(run.inputs, "clause")}`,
    step.push ? `Unit clauses give ${listed(impliedIn(step))}.` : "No variable has a value yet.",
    "Press → or Next to follow the search.",
  ],
  decide: ({ step, level }) => [
    `Decide ${nameOf(step.literal)}`,
    `No clause is unit, so the search guesses, and opens level ${level}.`,
  ],
  assume: ({ step, level }) => [
    `Assume ${nameOf(step.literal)}`,
    `An assumption opens level ${level}.`,
  ],
  pure: ({ step }) => [
    `Set the pure literal ${nameOf(step.literal)}`,
    `No unsatisfied clause holds ${nameOf(-step.literal)}, so this can do no harm.`,
  ],
  propagate: ({ step }) => [
    `Propagate ${nameOf(step.literal)}`,
    VISITS[run.options.propagation](step.literal),
    step.push ? `Unit clauses force ${listed(impliedIn(step))}.` : "Nothing is forced.",
  ],
  conflict: ({ step, level }) => [
    `Conflict in ${labelOf(step.clause)}`,
    `Every literal of ${clauseText(literalsOf(step.clause))} is false at level ${level}.`,
  ],
  analyze: ({ step, index }) => [
    `Learn ${clauseText(step.derived)}`,
    step.resolved.length > 1
      ? `Resolve ${labelOf(step.resolved[0])} with ${listed(step.resolved.slice(1).map(labelOf))}`
      : "Resolve",
    `${CUTS[isFlexAnalysis(index) ? "flex" : run.options.learning]}.`,
    "The clause negates the marked literals, whose edges cross the cut.",
  ],
  backjump: ({ step, levelBefore, level }) => [
    `Backjump from level ${levelBefore} to level ${level}`,
    `There the learned clause ${labelOf(step.clause)}, ${clauseText(literalsOf(step.clause))},`,
    `is unit and forces ${nameOf(literalsOf(step.clause)[0])}.`,
  ],
  flip: ({ step, level }) => [
    `Flip to ${nameOf(step.literal)}`,
    `${nameOf(-step.literal)} at level ${level} was the last decision whose other value was untried.`,
  ],
  restart: () => ["Restart", "All decisions are undone. The clauses and the scores stay."],
  delete: ({ step }) => [
    `Delete ${count(step.died.length, "clause")}`,
    `The solver forgets ${listed(step.died.map(labelOf))}.`,
  ],
  shorten: ({ step }) => [
    `Shorten a clause to ${labelOf(step.clause)}`,
    "Its other literals are false for good.",
  ],
  add: tellAdd,
  satisfy: () => [
    "Satisfiable",
    "The trail satisfies every clause. A free variable may take any value.",
  ],
  refute: tellRefutation,
};

function showStory(state) {
  const [headline, ...sentences] = STORIES[state.step.kind](state);
  if (run.status === "UNKNOWN" && state.index === run.steps.length - 1)
    sentences.push("The run is cut here.");
  byId("story").className = state.step.kind;
  show(
    "story",
    html("strong", "", headline),
    html("span", "", sentences.filter(Boolean).join(" ")),
  );
}
