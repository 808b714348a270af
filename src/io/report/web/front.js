// The page of a front: ties the plot, the chart and the tables together.
import { Choices } from "./choices.js";
import { Clock } from "./clock.js";
import { lateJobs, lateSummary, lateTable, routeDetails } from "./details.js";
import { byId, counted, html, menu, refill, showHeading, showTip } from "./dom.js";
import { Gantt } from "./gantt.js";
import { COLOURS, PALETTE, swatch } from "./paint.js";
import { linkDetails, missedBars, missedTable, resourceTable } from "./people.js";
import { isLate, linksOf, unpack } from "./plan.js";

/** @typedef {import("./plan.js").Bar} Bar */

/** Late jobs that are listed until all are asked for. */
const LATE_ROWS = 50;

/** @type {import("./plan.js").Plan} */
const plan = JSON.parse(byId("data").textContent ?? "");
const packed = document.querySelectorAll("script.schedule");
const clock = new Clock(plan.clock);
const operations = plan.jobs.flatMap((job) => job.operations);
const hasDueDates = plan.jobs.some((job) => job.due !== undefined);
const search = /** @type {HTMLInputElement} */ (byId("search"));
let allLateRows = false;

/** @type {(point: number) => import("./plan.js").Schedule} */
const scheduleOf = (point) => unpack(plan, packed[point].textContent ?? "");

const choices = new Choices(plan, clock, choose);
const gantt = new Gantt(plan, clock, scheduleOf(plan.picked), follow);
const { scene } = gantt;

/** A colouring by the group that a bar is in, if there are groups.
 * @type {(name: string, all: (string | undefined)[], groupOf: (bar: Bar) => string | undefined) => Colouring[]} */
function byGroup(name, all, groupOf) {
  const groups = [...new Set(all.filter((group) => group !== undefined))];
  const colours = new Map(groups.map((group, index) => [group, PALETTE[index % PALETTE.length]]));
  /** @type {(bar: Bar) => string} */
  const colour = (bar) => colours.get(groupOf(bar) ?? "") ?? COLOURS.none;
  return groups.length === 0 ? [] : [{ name, colour, key: groups.length <= PALETTE.length ? [...colours] : [] }];
}

/** @typedef {{name: string, colour: (bar: Bar) => string, key: [string, string][]}} Colouring */
/** @type {Colouring} */
const byLateness = {
  name: "lateness",
  colour: (bar) => (isLate(scene.schedule, bar.job) ? COLOURS.late : COLOURS.onTime),
  key: [["on time", COLOURS.onTime]],
};
/** @type {Colouring[]} */
const colourings = [
  ...(hasDueDates ? [byLateness] : []),
  { name: "job", colour: (bar) => PALETTE[bar.job % PALETTE.length], key: [] },
  ...byGroup(
    "family",
    operations.map(({ family }) => family),
    (bar) => plan.jobs[bar.job].operations[bar.step].family,
  ),
  ...byGroup(
    "agent",
    plan.jobs.map(({ agent }) => agent),
    (bar) => plan.jobs[bar.job].agent,
  ),
];
const colourMenu = menu(
  "colour",
  colourings.map(({ name }) => name),
  0,
);

function showLegend() {
  const colouring = colourings[colourMenu.selectedIndex];
  const closes =
    [...plan.machines, ...plan.resources].some(({ shifts, downtime }) => shifts || downtime.length > 0) ||
    plan.machines.some(({ ready }) => (ready ?? plan.now) > plan.now);
  const setsUp = scene.schedule.rows.some((bars) => bars.some((bar) => bar.setup));
  const held = html("i", { class: "held" });
  /** @type {[boolean, string, HTMLElement][]} */
  const marks = [
    [hasDueDates, "late", swatch(colouring === byLateness ? COLOURS.late : "white", "late")],
    [setsUp, "setup", html("i", { class: "setup", style: `background: ${COLOURS.setup}` })],
    [closes, "closed", swatch("white", "closed")],
    [operations.some(({ fixed }) => fixed), "fixed", swatch(COLOURS.fixed, "fixed")],
    [
      missedBars(scene).length > 0,
      "past its deadline",
      html("i", { class: "missed", style: `background: ${COLOURS.missed}` }),
    ],
    [plan.blocking, "done, but holding the machine", held],
  ];
  byId("legend").replaceChildren(
    ...colouring.key.map(([name, colour]) => html("span", {}, swatch(colour), name)),
    ...marks.flatMap(([occurs, name, sample]) => (occurs ? [html("span", {}, sample, name)] : [])),
  );
  gantt.update({ colour: colouring.colour });
}

/** @param {boolean} all */
function showLate(all) {
  const late = lateJobs(scene);
  const listed = all ? late : late.slice(0, LATE_ROWS);
  byId("late-title").textContent = byId("verdict").textContent = lateSummary(scene, late);
  byId("late").hidden = late.length === 0;
  byId("late-table").replaceChildren(lateTable(scene, listed, reveal));
  byId("more").hidden = listed.length === late.length;
}

function showDeadlinesAndLoads() {
  const missed = missedBars(scene);
  byId("missed").hidden = missed.length === 0;
  byId("missed-table").replaceChildren(missedTable(scene, missed, reveal));
  byId("resources").hidden = plan.resources.length === 0;
  byId("resource-table").replaceChildren(resourceTable(scene));
}

/** @param {number | null} job */
function follow(job) {
  const links = job === null ? [] : linksOf(plan, job);
  const linked = new Set(job === null ? [] : [job, ...links.flatMap((link) => [link.part, link.job])]);
  gantt.update({ followed: job, links, linked });
  search.value = job === null ? "" : plan.jobs[job].name;
  search.setCustomValidity("");
  byId("route").hidden = job === null;
  byId("route").replaceChildren(...(job === null ? [] : [...routeDetails(scene, job), ...linkDetails(scene, reveal)]));
}

/** @param {number} job */
function reveal(job) {
  follow(job);
  gantt.reveal(job);
  byId("chart").scrollIntoView({ block: "nearest" });
}

/** @param {number} point */
function choose(point) {
  choices.choose(point);
  gantt.present(scheduleOf(point));
  showTip(null);
  showLegend();
  showLate(allLateRows);
  showDeadlinesAndLoads();
  follow(scene.followed);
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
  more: () => showLate((allLateRows = true)),
  print: () => print(),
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
    Escape: () => follow(null),
  }[key];
}

for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
colourMenu.addEventListener("change", showLegend);
search.addEventListener("change", find);
search.addEventListener("input", () => (search.value === "" ? follow(null) : search.setCustomValidity("")));
addEventListener("keydown", (event) => {
  const typing = event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement;
  const action = typing || event.ctrlKey || event.metaKey || event.altKey ? undefined : actionFor(event);
  if (action) event.preventDefault();
  action?.();
});
addEventListener("beforeprint", () => {
  byId("sheets").replaceChildren(...gantt.sheets());
  showLate(true);
});
addEventListener("afterprint", () => {
  byId("sheets").replaceChildren();
  showLate(allLateRows);
});

const sizes = [
  counted(plan.jobs.length, "job"),
  counted(operations.length, "operation"),
  counted(plan.machines.length, "machine"),
  ...(plan.resources.length > 0 ? [counted(plan.resources.length, "resource")] : []),
];
showHeading(plan.title, [sizes.join(", "), ...plan.facts], plan.warnings);
refill(
  byId("jobs"),
  plan.jobs.slice(0, 5000).map(({ name }) => html("option", { value: name })),
);
choose(plan.picked);
gantt.draw();
