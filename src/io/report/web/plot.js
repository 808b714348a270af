// The axes of a plot of two objectives.
import { numberMarks } from "./clock.js";
import { grouped, svg } from "./dom.js";

/** @typedef {import("./clock.js").Clock} Clock */
/** @typedef {import("./clock.js").Mark} Mark */
/** @typedef {{name: string, kind: "moment" | "duration" | "count" | "number", base: string}} ObjectiveData
 * Points are given as their distance from `base`, so that floats tell them apart however large they are. */
/** @typedef {{title: string, low: number, high: number, marks: (count: number) => Mark[]}} Axis */
/** @typedef {{root: SVGElement, x: (value: number) => number, y: (value: number) => number,
 *   left: number, right: number, top: number, bottom: number}} Frame */

/** Past this, and with a range this many times smaller, labels would differ only in their last digits. */
const [LONG_VALUE, NARROW_RANGE] = [1e9, 1e3];
const LETTER_WIDTH = 6.8;

/** An axis that holds the distances from `least` to `most`, with a margin.
 * @type {(objective: ObjectiveData, clock: Clock, range: [number, number]) => Axis} */
export function objectiveAxis({ name, kind, base }, clock, [least, most]) {
  const margin = (most - least) * 0.07 || 1;
  const [low, high, start] = [least - margin, most + margin, Number(base)];
  const timed = kind === "moment" || kind === "duration";
  const dated = kind === "moment" && clock.wallTime(start) !== null;
  const relative = !dated && Math.abs(start) > Math.max(LONG_VALUE, NARROW_RANGE * (high - low));
  const whole = /^-?\d+$/.test(base);
  const shownBase = !whole ? base : timed ? clock.number(BigInt(base)) : grouped(BigInt(base));
  const unit = timed && !dated && clock.unit ? ` (${clock.unit})` : "";
  const shift = relative ? 0 : start;
  /** @type {(count: number) => Mark[]} */
  const marks = (count) => {
    const gap = Math.max((high - low) / count, kind === "number" ? 0 : 1);
    const found = dated
      ? clock.marks(low + shift, high + shift, gap)
      : numberMarks(low + shift, high + shift, gap, timed ? clock.ticks : 1);
    return found.map((mark) => ({ ...mark, at: mark.at - shift }));
  };
  return { title: `${name}${unit}${relative ? ` above ${shownBase}` : ""}`, low, high, marks };
}

/** @type {(marks: Mark[]) => number} */
const widest = (marks) =>
  LETTER_WIDTH * Math.max(1, ...marks.flatMap((mark) => [mark.label.length, mark.context.length]));

/** Draws the axes. `up` may have no title and no marks.
 * @type {(across: Axis, up: Axis, width: number, height: number) => Frame} */
export function frame(across, up, width, height) {
  const upMarks = up.marks(height / 45);
  const [left, right, top] = [Math.ceil(widest(upMarks)) + 30, width - 18, 8];
  const acrossMarks = across.marks(Math.max(2, (right - left) / (widest(across.marks(6)) + 8)));
  const bottom = height - (acrossMarks.some((mark) => mark.context) ? 54 : 40);
  /** @type {(value: number) => number} */
  const x = (value) => left + ((value - across.low) / (across.high - across.low)) * (right - left);
  /** @type {(value: number) => number} */
  const y = (value) => bottom - ((value - up.low) / (up.high - up.low)) * (bottom - top);

  const root = svg("svg", { viewBox: `0 0 ${width} ${height}`, class: "plot", role: "img" });
  root.setAttribute("aria-label", [up.title, across.title].filter(Boolean).join(" against "));
  /** @type {(marks: Mark[], index: number, x: number, y: number, anchor: string) => void} */
  const label = (marks, index, x, y, anchor) => {
    const { label, context } = marks[index];
    root.append(svg("text", { x, y, "text-anchor": anchor }, label));
    if (context && context !== marks[index - 1]?.context) {
      root.append(svg("text", { x, y: y + 13, "text-anchor": anchor }, context));
    }
  };
  acrossMarks.forEach(({ at }, index) => {
    root.append(svg("path", { d: `M${x(at)} ${top}V${bottom}`, class: "grid" }));
    label(acrossMarks, index, x(at), bottom + 15, "middle");
  });
  upMarks.forEach(({ at }, index) => {
    root.append(svg("path", { d: `M${left} ${y(at)}H${right}`, class: "grid" }));
    label(upMarks, index, left - 6, y(at) + 4, "end");
  });
  root.append(
    svg("path", { d: `M${left} ${top}V${bottom}H${right}`, class: "rule" }),
    svg("text", { x: (left + right) / 2, y: height - 5, class: "title" }, across.title),
    svg("text", { transform: `translate(12 ${(top + bottom) / 2}) rotate(-90)`, class: "title" }, up.title),
  );
  return { root, x, y, left, right, top, bottom };
}

/** The edge of what sorted, non-dominated `points` attain, as path data.
 * @type {(frame: Frame, points: number[][]) => string} */
export function staircase({ x, y, top, right }, points) {
  if (points.length === 0) return "";
  const steps = points.map(([across, up]) => `H${x(across).toFixed(1)}V${y(up).toFixed(1)}`);
  return `M${x(points[0][0]).toFixed(1)} ${top}${steps.join("")}H${right}`;
}
