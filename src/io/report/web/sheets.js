// The chart on paper: always the whole plan, and after it the part that the reader has zoomed to.
import { AXIS_HEIGHT, paintAxis } from "./axis.js";
import { html } from "./dom.js";
import { prepare } from "./ink.js";
import { paintRows } from "./paint.js";
import { inView, rowTops } from "./scene.js";

/** @typedef {import("./scene.js").Scene} Scene */

/** A sheet of this size fits a landscape page. */
const [SHEET_WIDTH, SHEET_HEIGHT] = [1100, 550];
/** Rows are as high as lets them share one sheet, within these bounds. */
const [LEAST_PRINTED_ROW, MOST_PRINTED_ROW] = [22, 32];
/** More sheets than this are drawn coarsely, to save memory. */
const MOST_FINE_SHEETS = 20;

/** The rows, cut into sheets that each have a caption, an axis and a legend.
 * @type {(scene: Scene, caption: string, legend: () => HTMLElement[]) => HTMLElement[]} */
function sheetsOf(scene, caption, legend) {
  const { tops } = scene;
  const firsts = [0];
  for (let row = 1; row < tops.length - 1; row++) {
    if (tops[row + 1] - tops[firsts[firsts.length - 1]] > SHEET_HEIGHT) firsts.push(row);
  }
  const ratio = firsts.length > MOST_FINE_SHEETS ? 1 : 2.5;
  return firsts.map((first, index) => {
    const end = firsts[index + 1] ?? tops.length - 1;
    const axis = html("canvas");
    const rows = html("canvas");
    paintAxis(prepare(axis, SHEET_WIDTH, AXIS_HEIGHT, ratio), scene);
    paintRows(prepare(rows, SHEET_WIDTH, tops[end] - tops[first], ratio), scene, first, end);
    const count = firsts.length > 1 ? ` · sheet ${index + 1} of ${firsts.length}` : "";
    return html("div", {}, html("h2", {}, caption + count), axis, rows, html("div", { class: "legend" }, ...legend()));
  });
}

/** @type {(gantt: import("./gantt.js").Gantt, legend: () => HTMLElement[]) => HTMLElement[]} */
export function printedSheets(gantt, legend) {
  const { plan, clock, schedule, followed, view } = gantt.scene;
  const sharing = Math.floor(SHEET_HEIGHT / (gantt.scene.tops.length - 1));
  const tops = rowTops(plan, schedule, Math.min(MOST_PRINTED_ROW, Math.max(LEAST_PRINTED_ROW, sharing)));
  const scene = { ...gantt.scene, ...gantt.layout(SHEET_WIDTH), tops, opened: null };
  const fitting = gantt.fitting();
  const whole = sheetsOf({ ...scene, view: fitting, followed: null }, "The whole plan", legend);
  const isZoomed = view[0] > fitting[0] || view[1] < fitting[1];
  if (!isZoomed && followed === null) return whole;
  const [low, high] = inView(scene).map(Math.round);
  const part = isZoomed ? `A part of the plan, from ${clock.moment(low)} to ${clock.ending(high)}` : "The whole plan";
  return [
    ...whole,
    ...sheetsOf(scene, followed === null ? part : `${part}, following ${plan.jobs[followed].name}`, legend),
  ];
}
