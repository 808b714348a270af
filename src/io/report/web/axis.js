// The chart's time axis.
import { within } from "./calendar.js";
import { COLOURS, FONT, block, pixels, textWidth } from "./ink.js";
import { inView, place } from "./scene.js";

/** @typedef {import("./scene.js").Scene} Scene */
/** @typedef {import("./clock.js").Mark} Mark */

export const AXIS_HEIGHT = 36;

/** Marks whose labels have room. One that falls in a fold moves to the moment at which work resumes.
 * @type {(scene: Scene) => Mark[]} */
export function axisMarks(scene) {
  const { clock, timeline, view, left, width } = scene;
  const [low, high] = inView(scene);
  const isFolded = within(timeline.folds, [low, high]).length > 0;
  /** @type {((tick: number) => number) | undefined} */
  const resumption = isFolded ? (tick) => Math.max(timeline.resumption(tick), scene.plan.span[0]) : undefined;
  /** @type {(room: number) => Mark[]} */
  const apart = (room) => clock.marks(low, high, (room * (view[1] - view[0])) / (width - left), resumption);
  const all = apart(Math.max(52, ...apart(80).map(({ label }) => 7 * label.length + 16)));
  /** @type {Mark[]} */
  const kept = [];
  for (const mark of all) {
    const last = kept[kept.length - 1];
    if (!last || place(scene, mark.at) - place(scene, last.at) >= textWidth(last.label) + 9) kept.push(mark);
    else if (mark.context !== last.context) kept[kept.length - 1] = mark;
  }
  return kept;
}

/** @type {(pen: import("./ink.js").Pen, scene: Scene) => void} */
export function paintAxis(pen, scene) {
  const all = axisMarks(scene);
  /** @type {(text: string, x: number, y: number) => void} */
  const write = (text, x, y) => void (x + pen.measureText(text).width <= scene.width && pen.fillText(text, x, y));
  block(pen, COLOURS.faint, [scene.left, scene.width], [AXIS_HEIGHT - 1, 1]);
  // The axis is broken at each fold.
  for (const [from, to] of within(scene.timeline.folds, inView(scene))) {
    const [x, width] = pixels(scene, from, to);
    pen.clearRect(x, AXIS_HEIGHT - 1, width, 1);
    if (width < 4) continue;
    const zigzag = `M${x} ${AXIS_HEIGHT - 0.5}l${width / 4} -5l${width / 4} 5l${width / 4} -5l${width / 4} 5`;
    pen.strokeStyle = COLOURS.faint;
    pen.stroke(new Path2D(zigzag));
  }
  if (scene.clock.unit && !all[0]?.context) pen.fillText(scene.clock.unit, 0, 25);
  for (const { at, label } of all) {
    pen.fillRect(place(scene, at), 19, 1, AXIS_HEIGHT);
    write(label, place(scene, at) + 4, 25);
  }
  pen.font = `bold ${FONT}`;
  pen.fillStyle = COLOURS.ink;
  const changes = all.filter(({ context }, index) => context !== all[index - 1]?.context);
  const firstDay = scene.clock.dayAndTime(inView(scene)[0], false)?.[0];
  changes.forEach(({ at, context }, index) => {
    const x = index === 0 && firstDay?.includes(context) ? scene.left : place(scene, at);
    const next = changes[index + 1];
    const room = (next ? place(scene, next.at) - 6 : scene.width) - x;
    const text = [context, context.replace(/ \S+$/, "")].find((each) => pen.measureText(each).width <= room);
    if (text) pen.fillText(text, x, 10);
  });
}
