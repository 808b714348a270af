// The page of a comparison: tables, the spread of a score, and attainment surfaces with their differences.
import { Clock, numberMarks } from "./clock.js";
import { byId, counted, extent, html, menu, showHeading, svg, table } from "./dom.js";
import { Labels } from "./labels.js";
import { frame, objectiveAxis, staircase } from "./plot.js";

/** @typedef {import("./plot.js").Frame} Frame */
/** @typedef {{name: string, runs: number[][][], scores: (number | null)[], surfaces: number[][][][]}} Method
 * `surfaces` holds the best, median and worst for each plane. An infinite score is null. */
/** @typedef {{title: string, facts: string[], clock: import("./clock.js").ClockData, score: string,
 *   objectives: import("./plot.js").ObjectiveData[], planes: [number, number][], methods: Method[],
 *   tables: {caption: string, rows: string[][], note: string}[]}} Study */

/** Okabe and Ito's colours. With the dashes they give 35 lines that differ. */
const LINE_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#1b2430", "#e69f00", "#56b4e9"];
const DASHES = ["none", "7 3", "2 2.5", "9 3 2 3", "4 4"];
const SHADES = ["#e3eef8", "#b5d3ec", "#76aed8", "#3580bd", "#0b4581"];
/** What fits beside the scores. */
const NAME_LETTERS = 28;
const [BEST, MEDIAN, WORST] = [0, 1, 2];

/** @type {Study} */
const study = JSON.parse(byId("data").textContent ?? "");
const { methods, objectives, planes } = study;
const clock = new Clock(study.clock);
const names = methods.map(({ name }) => name);
const levelMenu = menu("level", ["best", "median", "worst", "median, best to worst"], MEDIAN);
const planeMenu = menu(
  "plane",
  planes.map((axes) => axes.map((axis) => objectives[axis].name).join(" and ")),
  0,
);
const rivalMenus = [menu("first", names, 0), menu("second", names, 1)];
const shown = methods.map(() => html("input", { type: "checkbox", checked: "", autocomplete: "off" }));

/** @type {(method: number) => import("./dom.js").Attributes} */
const lineStyle = (method) => ({
  class: "surface",
  stroke: LINE_COLOURS[method % LINE_COLOURS.length],
  "stroke-dasharray": DASHES[method % DASHES.length],
});

/** @type {(method: Method, level: number) => number[][]} */
const surface = (method, level) => method.surfaces[planeMenu.selectedIndex][level];

/** Axes for the chosen plane that hold `points`.
 * @type {(points: number[][]) => Frame} */
function planeFrame(points) {
  const [across, up] = planes[planeMenu.selectedIndex].map((axis, side) =>
    objectiveAxis(objectives[axis], clock, points.length > 0 ? extent(points.map((point) => point[side])) : [0, 0]),
  );
  return frame(across, up, 620, 400);
}

function showSurfaces() {
  const banded = levelMenu.selectedIndex > WORST;
  const level = banded ? MEDIAN : levelMenu.selectedIndex;
  const chosen = [...methods.keys()].filter((method) => shown[method].checked);
  const levels = banded ? [BEST, MEDIAN, WORST] : [level];
  const plot = planeFrame(chosen.flatMap((method) => levels.flatMap((each) => surface(methods[method], each))));
  for (const method of banded ? chosen : []) {
    const edges = [BEST, WORST].map((each) => staircase(plot, surface(methods[method], each)));
    const d = edges.map((edge) => edge && `${edge}V${plot.top}z`).join("");
    plot.root.append(svg("path", { d, fill: lineStyle(method).stroke, class: "band" }));
  }
  for (const method of chosen) {
    const d = staircase(plot, surface(methods[method], level));
    plot.root.append(svg("path", { d, ...lineStyle(method) }, svg("title", {}, names[method])));
  }
  byId("surfaces").replaceChildren(plot.root);
}

/** Goes over the plot a column of pixels at a time, which keeps the drawing small however many points there are.
 * Gives path data for each shade where `ours` attains more often, and for the best and worst surface of both.
 * @type {(plot: Frame, ours: Method, theirs: Method) => {shades: string[], best: string, worst: string}} */
function advantage(plot, ours, theirs) {
  const [across, up] = planes[planeMenu.selectedIndex];
  const whole = ours.runs.length * theirs.runs.length;
  const runs = [
    ...ours.runs.map((points) => ({ points, weight: theirs.runs.length })),
    ...theirs.runs.map((points) => ({ points, weight: -ours.runs.length })),
  ].map(({ points, weight }) => {
    const ahead = points.map((point) => [plot.x(point[across]), plot.y(point[up])]);
    return { weight, reach: plot.top, ahead: ahead.sort((one, other) => other[0] - one[0]) };
  });
  const shades = SHADES.map(() => "");
  let [best, worst] = [`M${plot.left} ${plot.top}`, `M${plot.left} ${plot.top}`];
  for (let x = plot.left; x < plot.right; x++) {
    for (const run of runs) {
      while ((run.ahead.at(-1)?.[0] ?? Infinity) <= x + 0.5) run.reach = Math.max(run.reach, run.ahead.pop()?.[1] ?? 0);
    }
    runs.sort((one, other) => other.reach - one.reach);
    let lead = 0;
    runs.forEach(({ weight, reach }, rank) => {
      const ceiling = runs[rank + 1]?.reach ?? plot.top;
      lead += weight;
      if (lead <= 0 || ceiling === reach) return;
      shades[Math.ceil((lead * SHADES.length) / whole) - 1] += `M${x} ${reach.toFixed(1)}h1V${ceiling.toFixed(1)}h-1z`;
    });
    /** @type {(reach: number) => string} */
    const step = (reach) => (reach === plot.top ? "m1 0" : `V${reach.toFixed(1)}h1`);
    best += step(runs[0].reach);
    worst += step(runs[runs.length - 1].reach);
  }
  return { shades, best, worst };
}

function showDifferences() {
  const rivals = rivalMenus.map((select) => methods[select.selectedIndex]);
  const corners = rivals.flatMap((method) => [BEST, MEDIAN, WORST].flatMap((level) => surface(method, level)));
  const sides = rivals.map((method, side) => {
    const plot = planeFrame(corners);
    const { shades, best, worst } = advantage(plot, method, rivals[1 - side]);
    plot.root.append(
      ...shades.map((d, shade) => svg("path", { d, fill: SHADES[shade], class: "shade" })),
      svg("path", { d: best + worst, class: "rule" }),
      svg("path", { d: staircase(plot, surface(method, MEDIAN)), class: "median" }),
    );
    return html("figure", {}, html("figcaption", {}, `In favour of ${method.name}`), plot.root);
  });
  byId("sides").replaceChildren(...sides);
}

function showScores() {
  const [least, most] = extent(methods.flatMap(({ scores }) => scores.filter((score) => score !== null)));
  const margin = (most - least) * 0.05 || 0.1;
  const [low, high] = [least - margin, most + margin];
  const cut = new Labels(names).all((text) => text.length <= NAME_LETTERS);
  const labels = cut.map((label, at) => ({ at: -at, label, context: "" }));
  const { root, x, y } = frame(
    { title: study.score, low, high, marks: (count) => numberMarks(low, high, (high - low) / count, 1) },
    { title: "", low: 0.5 - methods.length, high: 0.5, marks: () => labels },
    620,
    50 + Math.max(36 * methods.length, Math.min(380, 70 * methods.length)),
  );
  methods.forEach(({ scores }, method) => {
    const sorted = scores.map((score) => score ?? Infinity).sort((one, other) => one - other);
    const fill = lineStyle(method).stroke;
    scores.forEach((score, run) => {
      if (score === null) return;
      const dot = { cx: x(score), cy: y(-method) + 3 * (((run * 2 + 2) % 5) - 2), r: 3.5, fill, "fill-opacity": 0.65 };
      root.append(svg("circle", dot, svg("title", {}, `run ${run + 1}: ${score.toPrecision(6)}`)));
    });
    const median = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
    if (median === Infinity) return;
    root.append(svg("path", { d: `M${x(median)} ${y(-method) - 13}v26`, class: "surface", stroke: "#1b2430" }));
  });
  byId("scores").replaceChildren(root);
}

function showPlane() {
  showSurfaces();
  if (methods.length > 1) showDifferences();
}

const emptyRuns = methods.flatMap(({ name, runs }) => {
  const count = runs.filter((run) => run.length === 0).length;
  return count > 0 ? [`${name}: ${count} of ${counted(runs.length, "run")} found nothing within the limits.`] : [];
});
showHeading(study.title, study.facts, emptyRuns);
for (const {
  caption,
  rows: [header = [], ...rows],
  note,
} of study.tables) {
  const figures = html("div", { class: "scrolls" }, table(header, rows));
  byId("tables").append(html("section", {}, html("h2", {}, caption), figures, html("p", { class: "note" }, note)));
}
names.forEach((name, method) => {
  const sample = svg("svg", { width: 30, height: 8 }, svg("path", { d: "M0 4H30", ...lineStyle(method) }));
  byId("methods").append(html("label", {}, shown[method], sample, name));
});
SHADES.forEach((colour, shade) => {
  byId("shades").append(html("span", {}, html("i", { style: `background: ${colour}` }), `up to ${20 * (shade + 1)}%`));
});
for (const control of [levelMenu, ...shown]) control.addEventListener("change", showSurfaces);
for (const control of rivalMenus) control.addEventListener("change", showDifferences);
planeMenu.addEventListener("change", showPlane);
byId("planes").hidden = planes.length < 2;
byId("attainment").hidden = planes.length === 0;
byId("differences").hidden = planes.length === 0 || methods.length < 2;
showScores();
if (planes.length > 0) showPlane();
