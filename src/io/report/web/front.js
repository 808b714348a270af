// The page of a front: ties the plot, the chart and the tables together.
import { unpackAnswers } from "./answers.js";
import { Choices } from "./choices.js";
import { Clock } from "./clock.js";
import { Day } from "./day.js";
import { barTip, routeDetails } from "./details.js";
import { byId, counted, html, menu, refill, showHeading, showTip } from "./dom.js";
import { Gantt } from "./gantt.js";
import { listenToPointers } from "./gestures.js";
import { colouringsOf, legendOf } from "./legend.js";
import { linksOf, unpack } from "./plan.js";
import { inView } from "./scene.js";
import { printedSheets } from "./sheets.js";
import { reasonDetails, showBreaches, showChanges, showLate } from "./tables.js";
import { rowTip, showUsage } from "./usage.js";

/** More names than this would make the search box slow to suggest them. */
const MOST_SUGGESTED = 5000;

/** @type {import("./plan.js").Plan} */
const plan = JSON.parse(byId("data").textContent ?? "");
const clock = new Clock(plan.clock);
const search = /** @type {HTMLInputElement} */ (byId("search"));
const foldBox = /** @type {HTMLInputElement} */ (byId("fold"));

/** @param {number} point */
const unpacked = (point) => ({
  schedule: unpack(plan, document.querySelectorAll("script.schedule")[point].textContent ?? ""),
  answers: unpackAnswers(plan, document.querySelectorAll("script.answers")[point].textContent ?? ""),
});

const choices = new Choices(plan, clock, choose);
const gantt = new Gantt(plan, clock, unpacked(plan.picked));
const { scene } = gantt;
const day = new Day(gantt, reveal);
const colourings = colouringsOf(scene);
const colourMenu = menu(
  "colour",
  colourings.map(({ name }) => name),
  0,
);

const legend = () => legendOf(scene, colourings[colourMenu.selectedIndex]);

function recolour() {
  byId("legend").replaceChildren(...legend());
  gantt.update({ colour: colourings[colourMenu.selectedIndex].colour });
}

/** @param {number | null} job */
function follow(job) {
  const links = job === null ? [] : linksOf(plan, job);
  const linked = new Set(job === null ? [] : [job, ...links.flatMap((link) => [link.part, link.job])]);
  gantt.update({ followed: job, links, linked });
  search.value = job === null ? "" : plan.jobs[job].name;
  search.setCustomValidity("");
  byId("route").hidden = job === null;
  refill(byId("route"), job === null ? [] : [...routeDetails(scene, job, reveal), ...reasonDetails(scene, job)]);
}

/** @param {number} job */
function reveal(job) {
  follow(job);
  gantt.reveal(job);
  byId("chart").scrollIntoView({ block: "nearest" });
}

/** @type {(point: number, shown?: ReturnType<typeof unpacked>) => void} */
function choose(point, shown = unpacked(point)) {
  choices.choose(point);
  gantt.present(shown);
  showTip(null);
  recolour();
  showLate(scene, reveal);
  showBreaches(scene, reveal);
  showChanges(scene, reveal);
  showUsage(scene, (row, ticks) => day.openWithin(row, ticks));
  follow(scene.followed);
  day.show(scene.opened);
  byId("running").textContent = `${plan.title} · Schedule ${point + 1} of ${plan.points.length}`;
  byId("command").textContent = `${plan.command} --pick ${point + 1} -o dispatch.xlsx`;
}

function find() {
  const wanted = search.value.trim().toLowerCase();
  if (wanted === "") return follow(null);
  const exact = plan.jobs.findIndex(({ name }) => name === search.value);
  const names = plan.jobs.map(({ name }) => name.toLowerCase());
  const job = [exact, names.indexOf(wanted), names.findIndex((name) => name.includes(wanted))].find((at) => at >= 0);
  if (job === undefined) {
    search.setCustomValidity("No job has this in its name.");
    search.reportValidity();
  } else {
    reveal(job);
    search.blur();
  }
}

/** @type {Record<string, () => void>} By the id of their button. */
const actions = {
  previous: () => choose(choices.neighbour(0, -1)),
  next: () => choose(choices.neighbour(0, 1)),
  "zoom-in": () => gantt.zoom(2),
  "zoom-out": () => gantt.zoom(1 / 2),
  fit: () => gantt.fit(),
  print: () => print(),
  "see-usage": () => byId("usage").scrollIntoView(),
};

/** @type {(event: KeyboardEvent) => (() => void) | undefined} */
function actionFor({ key, shiftKey, target }) {
  /** @type {Record<string, () => void>} Elsewhere these keys scroll. */
  const inPlot = {
    ArrowUp: () => choose(choices.neighbour(1, 1)),
    ArrowDown: () => choose(choices.neighbour(1, -1)),
    Home: () => choose(choices.neighbour(0, -Infinity)),
    End: () => choose(choices.neighbour(0, Infinity)),
  };
  return {
    ...(target === byId("plot") ? inPlot : {}),
    ArrowLeft: shiftKey ? () => gantt.pan(-0.25) : actions.previous,
    ArrowRight: shiftKey ? () => gantt.pan(0.25) : actions.next,
    "+": actions["zoom-in"],
    "=": actions["zoom-in"],
    "-": actions["zoom-out"],
    0: actions.fit,
    Escape: () => (scene.followed === null ? day.show(null) : follow(null)),
  }[key];
}

for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
colourMenu.addEventListener("change", recolour);
foldBox.addEventListener("change", () => gantt.setFolded(foldBox.checked));
search.addEventListener("change", find);
search.addEventListener("input", () => (search.value === "" ? follow(null) : search.setCustomValidity("")));
addEventListener("keydown", (event) => {
  const typing = event.target === search || event.target instanceof HTMLSelectElement;
  const action = typing || event.ctrlKey || event.metaKey || event.altKey ? undefined : actionFor(event);
  if (action) event.preventDefault();
  action?.();
});
addEventListener("beforeprint", () => byId("sheets").replaceChildren(...printedSheets(gantt, legend)));
addEventListener("afterprint", () => byId("sheets").replaceChildren());
listenToPointers(gantt, {
  tip: ({ row, isName, bar }) => (isName && row !== null ? rowTip(scene, row) : bar ? barTip(scene, bar) : null),
  click({ row, isName, bar, tick }) {
    const { followed, opened } = scene;
    if (isName && row !== null) day.openWithin(row, opened?.span ?? inView(scene));
    else if (bar || followed !== null) follow(bar?.job ?? null);
    else if (row !== null) day.open(row, tick);
    return () => {
      follow(followed);
      day.show(opened);
    };
  },
});

const sizes = [
  counted(plan.jobs.length, "job"),
  counted(scene.schedule.bars.length, "operation"),
  counted(plan.machines.length, "machine"),
  ...(plan.resources.length > 0 ? [counted(plan.resources.length, "resource")] : []),
];
showHeading(plan.title, [sizes.join(", "), ...plan.facts], plan.warnings);
refill(
  byId("jobs"),
  plan.jobs.slice(0, MOST_SUGGESTED).map(({ name }) => html("option", { value: name })),
);
byId("again").hidden = plan.command === null;
byId("folding").hidden = gantt.folded.folds.length === 0;
choose(plan.picked, { schedule: scene.schedule, answers: scene.answers });
gantt.draw();
