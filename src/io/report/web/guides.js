// The lines across the chart: now, and the followed job's way, links, old places and dates.
import { clamp } from "./dom.js";
import { COLOURS, block, textWidth } from "./ink.js";
import { completion } from "./plan.js";
import { middleOf, place, track } from "./scene.js";

/** @typedef {import("./ink.js").Pen} Pen */
/** @typedef {import("./scene.js").Scene} Scene */

/** Lines that reach further than this are drawn slowly, or not at all.
 * @type {(scene: Scene, tick: number) => number} */
const reach = (scene, tick) => clamp(place(scene, tick), -1e5, 1e5);

/** @type {(pen: Pen, path: string, colour: string, width: number, dashes: number[]) => void} */
function trace(pen, path, colour, width, dashes) {
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.setLineDash(dashes);
  pen.stroke(new Path2D(path));
  pen.setLineDash([]);
}

/** A line at a tick, with a flag whose top is at `y`.
 * @type {(pen: Pen, scene: Scene, tick: number, name: string, colour: string, dashes: number[], y: number) => void} */
function flag(pen, scene, tick, name, colour, dashes, y) {
  const x = reach(scene, tick);
  trace(pen, `M${x} 0V${scene.tops[scene.tops.length - 1]}`, colour, 1.5, dashes);
  const width = textWidth(name) + 6;
  const left = x <= scene.width && x + width > scene.width ? x - width : x;
  block(pen, colour, [left, width], [y, 13]);
  pen.fillStyle = "white";
  pen.fillText(name, left + 3, y + 7);
}

/** @type {(pen: Pen, scene: Scene, route: import("./plan.js").Bar[]) => void} */
function paintWay(pen, scene, route) {
  route.slice(1).forEach((bar, step) => {
    const before = route[step];
    // With transfer lots a step starts while the one before it runs.
    const leaves = reach(scene, Math.min(before.to, bar.from));
    const path = `M${leaves} ${middleOf(scene, before)}L${reach(scene, bar.from)} ${middleOf(scene, bar)}`;
    trace(pen, path, COLOURS.ink, 1.2, []);
  });
  for (const bar of route) {
    if (!bar.isMoved || !bar.facts.planned) continue;
    const [machine, start] = bar.facts.planned;
    const [y, height] = track(scene, machine);
    const x = reach(scene, start);
    const path = `M${x} ${y + height / 2}L${reach(scene, bar.from)} ${middleOf(scene, bar)}`;
    trace(pen, path, COLOURS.moved, 1.5, [2, 3]);
    trace(pen, `M${x + 6} ${y}h-6v${height}h6`, COLOURS.moved, 2, []);
  }
}

/** @type {(pen: Pen, scene: Scene) => void} */
export function paintGuides(pen, scene) {
  const { plan, schedule, tops, followed } = scene;
  if (plan.now !== 0) flag(pen, scene, plan.now, "now", COLOURS.ink, [], 0);
  if (followed === null) return;
  const route = schedule.routes[followed];
  paintWay(pen, scene, route);
  for (const { part, job, step } of scene.links) {
    const last = schedule.routes[part][schedule.routes[part].length - 1];
    const x = reach(scene, schedule.routes[job][step].from);
    const y = middleOf(scene, schedule.routes[job][step]);
    trace(pen, `M${reach(scene, last.to)} ${middleOf(scene, last)}L${x} ${y}`, COLOURS.link, 2, [5, 3]);
    pen.fillStyle = COLOURS.link;
    pen.fill(new Path2D(`M${x} ${y - 5}l5 5l-5 5l-5 -5z`));
  }
  for (const bar of route) {
    const { deadline } = bar.facts;
    const name = bar.breaches.some(({ kind }) => kind === "deadline") ? "deadline, missed" : "deadline";
    if (deadline !== undefined) flag(pen, scene, deadline, name, COLOURS.breach, [], middleOf(scene, bar) - 6);
  }
  const { due, release } = plan.jobs[followed];
  if (release > plan.now) flag(pen, scene, release, "release", COLOURS.faint, [2, 3], tops[route[0].machine]);
  if (due === undefined) return;
  const name = completion(route) > due ? "due, missed" : "due";
  flag(pen, scene, due, name, COLOURS.due, [6, 3], tops[route[route.length - 1].machine]);
}
