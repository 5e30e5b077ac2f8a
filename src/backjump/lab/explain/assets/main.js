// The header, the controls and the keyboard.
const state = new Replay();
const lastStep = run.steps.length - 1;
const isFlex = run.options.algorithm.endsWith("flex");
const conflictSteps = [...run.steps.keys()].filter((index) => run.steps[index].kind === "conflict");
const nextConflict = () => conflictSteps.find((index) => index > state.index) ?? lastStep;
const previousConflict = () => conflictSteps.filter((index) => index < state.index).at(-1) ?? 0;

function goTo(index) {
  state.goTo(Math.max(0, Math.min(lastStep, index)));
  byId("slider").value = state.index;
  show("position", `step ${state.index} of ${lastStep}`);
  for (const id of ["first", "back"]) byId(id).setAttribute("aria-disabled", state.index === 0);
  for (const id of ["forward", "conflict", "last"])
    byId(id).setAttribute("aria-disabled", state.index === lastStep);
  const views = [showStory, showClauses, showTrail, showGraph, showTree];
  for (const view of isFlex ? [...views, showBias, showOrder, showGamma] : views) view(state);
}

function showHeader() {
  document.title = `${run.title} · backjump explain`;
  show("title", run.title);
  show("verdict", run.status === "UNKNOWN" ? "cut short" : run.status);
  byId("verdict").className = run.status;
  show(
    "options",
    Object.entries(run.options).map(([name, value]) =>
      html("li", "", `${name} `, html("b", "", value)),
    ),
  );
  byId("comments").hidden = !run.comments.length;
  byId("comments").querySelector("pre").textContent = run.comments.join("\n");
  byId("cut").hidden = run.status !== "UNKNOWN";
  if (run.status === "UNKNOWN") {
    show(
      "cut",
      `This run is cut after ${count(lastStep, "step")}, before it found an answer. `,
      "A larger --max-steps shows more of it.",
    );
  }
  byId("flex-panel").hidden = !isFlex;
}

const MOVES = {
  first: () => 0,
  back: () => state.index - 1,
  forward: () => state.index + 1,
  conflict: nextConflict,
  last: () => lastStep,
};

// A panel that the keyboard has focused keeps the arrow keys, to scroll sideways.
function onKey(event) {
  const move = event.shiftKey
    ? { ArrowLeft: previousConflict, ArrowRight: nextConflict }[event.key]
    : { ArrowLeft: MOVES.back, ArrowRight: MOVES.forward, Home: MOVES.first, End: MOVES.last }[
        event.key
      ];
  const scrolls = event.target === tabbedTo && event.target.scrollWidth > event.target.clientWidth;
  if (!move || scrolls || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  goTo(move());
}

let tabbedTo = null;
addEventListener("keyup", (event) => {
  if (event.key === "Tab") tabbedTo = event.target.closest(".scroll");
});
addEventListener("keydown", onKey);
addEventListener("resize", () => goTo(state.index));
for (const [id, move] of Object.entries(MOVES)) byId(id).onclick = () => goTo(move());
for (const button of document.querySelectorAll(".enlarge")) {
  button.onclick = () => {
    button.setAttribute("aria-pressed", button.closest("section").classList.toggle("enlarged"));
    goTo(state.index);
  };
}
byId("slider").max = lastStep;
byId("slider").oninput = (event) => goTo(Number(event.target.value));
showHeader();
showLegend();
goTo(0);
