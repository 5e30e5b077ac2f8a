// The trail by level. An implied literal carries the label of its reason.
const MOST_TRAIL_ENTRIES = 600;

function originOf({ reason, step }) {
  if (reason !== null) return labelOf(reason);
  return { flip: "flipped", assume: "assumed", pure: "pure" }[step.kind] ?? "";
}
const isDecision = (entry) => entry.reason === null && entry.step.kind !== "pure";

function showTrail(state) {
  const shown = state.trail.slice(-MOST_TRAIL_ENTRIES);
  const levels = new Map(shown.map((entry) => [entry.level, []]));
  for (const entry of shown) {
    const flags = { true: true, decision: isDecision(entry), fresh: entry.step === state.step };
    levels.get(entry.level).push(chip(entry.lit, flags, originOf(entry)));
  }
  const rows = [...levels].map(([level, chips]) => row("", `level ${level}`, chips));
  show("trail", rows.length ? rows : html("p", "empty", "Nothing is assigned."));
  show(
    "trail-note",
    count(state.trail.length, "literal"),
    shown.length < state.trail.length && `; the last ${shown.length} are shown`,
  );
  byId("trail").scrollTop = byId("trail").scrollHeight;
}
