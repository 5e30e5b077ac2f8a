// FLEX's state: the bias, the partial order and the clauses Γ.
const MOST_BIASES = 400;

function showBias(state) {
  const changed = new Set(state.index ? state.step.bias : []);
  const all = byVariable(state.bias.values());
  const isLong = all.length > MOST_BIASES;
  const shown = isLong ? all.filter((lit) => lit > 0 || changed.has(lit)) : all;
  show(
    "bias",
    html(
      "span",
      "literals",
      shown.map((lit) => chip(lit, { true: lit > 0, fresh: changed.has(lit) })),
    ),
    isLong && html("p", "empty", "All other variables are biased to false."),
  );
}

function showOrder(state) {
  const below = new Map([...state.order.values()].map(([, high]) => [high, []]));
  for (const [low, high] of state.order.values()) below.get(high).push(low);
  const changed = new Set((state.step.ordered ?? []).map(([, high]) => high));
  const rows = byVariable(below.keys()).map((high) =>
    html(
      "div",
      `row ${classes({ active: changed.has(high) })}`,
      html(
        "span",
        "literals",
        byVariable(below.get(high)).map((low) => chip(low)),
        "<",
        chip(high, { fresh: true }),
      ),
    ),
  );
  show("order", rows.length ? rows : html("p", "empty", "No two variables are ordered."));
  reveal(byId("order"), byId("order").querySelector(".active"));
}

function showGamma(state) {
  const rows = byVariable(state.gamma.keys()).map((variable) => {
    const clause = state.gamma.get(variable);
    const conclusion = literalsOf(clause).find((lit) => Math.abs(lit) === variable);
    const premises = byVariable(literalsOf(clause))
      .filter((lit) => lit !== conclusion)
      .map((lit) => chip(-lit));
    const flags = {
      learned: true,
      active: state.step.kind === "add" && state.step.clause === clause,
    };
    return row(classes(flags), labelOf(clause), [
      ...premises,
      "⇒",
      chip(conclusion, { fresh: true }),
    ]);
  });
  show("gamma", rows.length ? rows : html("p", "empty", "Γ is empty."));
  reveal(byId("gamma"), byId("gamma").querySelector(".active"));
}
