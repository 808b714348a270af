// What the chart shows, and where each thing lies in it.
import { clamp } from "./dom.js";

/** @typedef {import("./plan.js").Bar} Bar */
/** @typedef {import("./calendar.js").Span} Span */
/**
 * @typedef {object} Scene
 * @property {import("./plan.js").Plan} plan
 * @property {import("./clock.js").Clock} clock
 * @property {import("./plan.js").Schedule} schedule
 * @property {import("./answers.js").Answers} answers
 * @property {import("./timeline.js").Timeline} timeline
 * @property {Span} view The folded ticks that fill the pixels from `left` to `width`.
 * @property {number} left
 * @property {number} width
 * @property {number[]} tops Where each row begins, and last where they end.
 * @property {string[]} rowNames Cut to fit before `left`.
 * @property {import("./labels.js").Labels} jobLabels
 * @property {number | null} followed A job.
 * @property {import("./plan.js").Link[]} links
 * @property {Set<number>} linked The followed job, with its parts and assemblies.
 * @property {{row: number, span: Span} | null} opened The day that is listed.
 * @property {(bar: Bar) => string} colour
 */

/** Outside work gets lanes that hold a label, until its row is this high. */
const [LANE_HEIGHT, MOST_ROW_HEIGHT] = [15, 130];

/** @type {(scene: Scene, tick: number) => number} */
export const place = ({ timeline, view, left, width }, tick) =>
  left + ((timeline.fold(tick) - view[0]) / (view[1] - view[0])) * (width - left);

/** The ticks in view.
 * @type {(scene: Scene) => Span} */
export const inView = ({ timeline, view }) => [timeline.unfold(view[0]), timeline.unfold(view[1])];

/** More breaks than this in view would hide the work.
 * @type {(scene: Scene) => number} */
export const mostBreaks = ({ width }) => width / 3;

/** @type {(plan: import("./plan.js").Plan, schedule: import("./plan.js").Schedule, rowHeight: number) => number[]} */
export function rowTops(plan, { lanes }, rowHeight) {
  const tops = [0];
  for (const count of [...lanes, ...plan.resources.map(() => 1)]) {
    tops.push(tops[tops.length - 1] + clamp(count * LANE_HEIGHT + 4, rowHeight, MOST_ROW_HEIGHT));
  }
  return tops;
}

/** The top and height of a row, less its margins.
 * @type {(scene: Scene, row: number) => Span} */
export function track({ tops, schedule }, row) {
  const height = tops[row + 1] - tops[row];
  const pad = schedule.lanes[row] > 1 ? 2 : Math.round(height / 8);
  return [tops[row] + pad, height - 2 * pad];
}

/** The top and height of a bar: its row, its lane, or its share of a load, which fills from the bottom.
 * @type {(scene: Scene, bar: Bar) => Span} */
export function slot(scene, { machine, load, level, facts }) {
  const [y, height] = track(scene, machine);
  if (load) {
    const unit = height / Math.max(load.capacity, load.size);
    const size = facts.size ?? 1;
    return [y + height - (level + size) * unit, size * unit];
  }
  const lanes = scene.schedule.lanes[machine];
  const lane = height / lanes;
  return [y + level * lane, lanes > 1 && lane > 4 ? lane - 1 : lane];
}

/** @type {(scene: Scene, bar: Bar) => number} */
export function middleOf(scene, bar) {
  const [y, height] = slot(scene, bar);
  return y + height / 2;
}

/** While a job is followed, all that is not linked to it is pale.
 * @type {(scene: Scene, job: number) => number} */
export const opacity = ({ followed, linked }, job) => (followed === null || linked.has(job) ? 1 : 0.3);
