// Drawing the Gantt chart. Every state has a texture or a shape as well as a colour, so none relies on hue.
import { clamp } from "./dom.js";
import { percent, sweep } from "./loads.js";
import { closedSpans, completion, isLate, overrun, rowCount } from "./plan.js";

/** @typedef {import("./plan.js").Bar} Bar */
/** @typedef {CanvasRenderingContext2D} Pen */
/** @typedef {{plan: import("./plan.js").Plan, schedule: import("./plan.js").Schedule, clock: import("./clock.js").Clock,
 *   low: number, high: number, left: number, width: number, rowHeight: number, followed: number | null,
 *   links: import("./plan.js").Link[], linked: Set<number>, loads: {peak: number, share: number}[],
 *   labels: string[][], colour: (bar: Bar) => string}} Scene
 * Ticks from `low` to `high` fill the pixels from `left` to `width`. `linked` has the followed job with its parts
 * and assemblies. */

export const AXIS_HEIGHT = 36;
export const FONT = "11px system-ui, sans-serif";
export const COLOURS = {
  onTime: "#9cc7ea",
  late: "#f5a25d",
  setup: "#3b3f46",
  fixed: "#c4c8cf",
  missed: "#b3001b",
  none: "#dddddd",
};
/** Paul Tol's light scheme, which stays distinct under the common kinds of colour blindness. */
export const PALETTE = ["#77aadd", "#ee8866", "#eedd88", "#ffaabb", "#99ddff", "#44bb99", "#bbcc33", "#aaaa00"];
const [INK, FAINT, GRID, DUE] = ["#1b2430", "#5a6472", "#e6e9ee", "#a33a00"];
const LINK = "#0b62a4";
/** More holders of one resource are drawn as one block. */
const MOST_STACKED = 12;

/** @type {Record<"late" | "closed" | "fixed", (pen: Pen) => void>} Each draws a tile of 8 by 8. */
const TEXTURES = {
  late(pen) {
    pen.strokeStyle = "#6b250080";
    pen.stroke(new Path2D("M-1 9L9 -1M-1 1L1 -1M7 9L9 7"));
  },
  closed(pen) {
    pen.fillStyle = "#eceef2c8";
    pen.fillRect(0, 0, 8, 8);
    pen.strokeStyle = "#b9bfc9";
    pen.lineWidth = 0.6;
    pen.stroke(new Path2D("M-1 -1L9 9M-1 7L1 9M7 -1L9 1"));
  },
  fixed(pen) {
    pen.fillStyle = "#1b243070";
    pen.fill(new Path2D("M1 1h1.5v1.5h-1.5zM5 1h1.5v1.5h-1.5zM1 5h1.5v1.5h-1.5zM5 5h1.5v1.5h-1.5z"));
  },
};

/** Clears the canvas and sizes it, with `ratio` device pixels to each of the page's.
 * @type {(canvas: HTMLCanvasElement, width: number, height: number, ratio: number) => Pen} */
export function prepare(canvas, width, height, ratio) {
  [canvas.width, canvas.height] = [Math.round(width * ratio), Math.round(height * ratio)];
  const pen = /** @type {Pen} */ (canvas.getContext("2d"));
  pen.scale(ratio, ratio);
  pen.font = FONT;
  pen.textBaseline = "middle";
  return pen;
}

/** @type {Map<string, CanvasPattern>} */
const patterns = new Map();

/** @type {(name: keyof TEXTURES) => CanvasPattern} */
function texture(name) {
  let pattern = patterns.get(name);
  if (!pattern) {
    const pen = prepare(document.createElement("canvas"), 8, 8, 2);
    TEXTURES[name](pen);
    pattern = /** @type {CanvasPattern} */ (pen.createPattern(pen.canvas, "repeat"));
    pattern.setTransform(new DOMMatrix().scale(0.5));
    patterns.set(name, pattern);
  }
  return pattern;
}

/** A sample for the legend.
 * @type {(colour: string, name?: keyof TEXTURES) => HTMLCanvasElement} */
export function swatch(colour, name) {
  const pen = prepare(document.createElement("canvas"), 20, 12, 2);
  for (const style of name ? [colour, texture(name)] : [colour]) {
    pen.fillStyle = style;
    pen.fillRect(0, 0, 20, 12);
  }
  return pen.canvas;
}

/** @type {(scene: Scene, tick: number) => number} */
export const place = ({ low, high, left, width }, tick) => left + ((tick - low) / (high - low)) * (width - left);

/** @type {(scene: Scene) => import("./clock.js").Mark[]} */
function marks({ clock, low, high, left, width }) {
  /** @type {(pixels: number) => import("./clock.js").Mark[]} */
  const apart = (pixels) => clock.marks(low, high, (pixels * (high - low)) / (width - left));
  return apart(Math.max(52, ...apart(80).map(({ label }) => 7 * label.length + 16)));
}

/** @type {(pen: Pen, scene: Scene) => void} */
export function paintAxis(pen, scene) {
  const all = marks(scene);
  /** @type {(text: string, x: number, y: number) => void} */
  const write = (text, x, y) => void (x + pen.measureText(text).width <= scene.width && pen.fillText(text, x, y));
  pen.fillStyle = FAINT;
  if (scene.clock.unit && !all[0]?.context) pen.fillText(scene.clock.unit, 0, 27);
  pen.fillRect(scene.left, AXIS_HEIGHT - 1, scene.width, 1);
  for (const { at, label } of all) {
    pen.fillRect(place(scene, at), 21, 1, AXIS_HEIGHT);
    write(label, place(scene, at) + 4, 27);
  }
  pen.font = `bold ${FONT}`;
  pen.fillStyle = INK;
  const changes = all.filter(({ context }, index) => context !== all[index - 1]?.context);
  changes.forEach(({ at, context }, index) => {
    const [x, next] = [place(scene, at), changes[index + 1]];
    if (!next || x + pen.measureText(context).width + 6 < place(scene, next.at)) write(context, x, 11);
  });
}

/** @type {(pen: Pen, text: string, room: number) => string} */
function shortened(pen, text, room) {
  if (pen.measureText(text).width <= room) return text;
  // Names tend to differ at their ends, so the middle goes.
  const letters = [...text];
  for (let kept = Math.min(letters.length >> 1, 30); kept > 1; kept--) {
    const shorter = `${letters.slice(0, kept).join("")}…${letters.slice(-kept).join("")}`;
    if (pen.measureText(shorter).width <= room) return shorter;
  }
  return "…";
}

/** For each name, ever shorter forms that still tell it from the others: "PO-17 frame", "PO-17" and "17".
 * @type {(names: string[]) => string[][]} */
export function shortForms(names) {
  const forms = [/^.*/, /^\S+/, /\d\S*/].map((part) => names.map((name) => name.match(part)?.[0] ?? name));
  const telling = forms.filter((form, index) => index === 0 || new Set(form).size === names.length);
  return names.map((_, job) => telling.map((form) => form[job]));
}

/** Fills the ticks from `from` to `to`, at least a pixel wide, as far as they are in view.
 * @type {(pen: Pen, scene: Scene, style: string | CanvasPattern, from: number, to: number, y: number, height: number) => void} */
function block(pen, scene, style, from, to, y, height) {
  if (to < scene.low || from > scene.high) return;
  const [left, right] = [from, to].map((tick) => clamp(place(scene, tick), 0, scene.width + 2));
  pen.fillStyle = style;
  pen.fillRect(left, y, Math.max(1, right - left - (right - left > 3 ? 0.7 : 0)), height);
}

/** While a job is followed, all that is not linked to it is pale.
 * @type {(scene: Scene, job: number) => number} */
const opacity = ({ followed, linked }, job) => (followed === null || linked.has(job) ? 1 : 0.3);

/** What is held of a resource, stacked up to its capacity.
 * @type {(pen: Pen, scene: Scene, resource: number) => void} */
function paintLoad(pen, scene, resource) {
  const { plan, schedule, low, high, rowHeight } = scene;
  const facts = plan.resources[resource];
  const top = (plan.machines.length + resource) * rowHeight;
  const pad = Math.round(rowHeight / 8);
  const floor = top + rowHeight - pad;
  const unit = (rowHeight - 2 * pad) / Math.max(facts.capacity, scene.loads[resource].peak);
  const inView = schedule.holds[resource].filter(({ from, to }) => to >= low && from <= high);
  sweep(inView, (from, to, active, held) => {
    if (active.size > MOST_STACKED) return block(pen, scene, FAINT, from, to, floor - held * unit, held * unit);
    let y = floor;
    for (const { bar, amount, isSetup } of active) {
      const isFixed = plan.jobs[bar.job].operations[bar.step].fixed;
      pen.globalAlpha = opacity(scene, bar.job);
      y -= amount * unit;
      const colour = isSetup ? COLOURS.setup : isFixed ? COLOURS.fixed : scene.colour(bar);
      block(pen, scene, colour, from, to, y, amount * unit);
    }
    pen.globalAlpha = 1;
  });
  for (const [from, to] of closedSpans(facts, low, high, scene.width / 3)) {
    block(pen, scene, texture("closed"), from, to, top, rowHeight);
  }
}

/** When work pauses for a resource although its machine may be open.
 * @type {(scene: Scene, bar: Bar) => import("./plan.js").Span[]} */
function awaySpans({ plan, low, high, width }, bar) {
  const paused = bar.holds.filter(({ from, to, work }) => to - from > work);
  return paused.flatMap(({ resource, from, to }) => {
    const closed = closedSpans(plan.resources[resource], Math.max(from, low), Math.min(to, high), width / 3);
    const within = closed.filter(([start, end]) => end > from && start < to);
    return within.map(
      ([start, end]) => /** @type {import("./plan.js").Span} */ ([Math.max(start, from), Math.min(end, to)]),
    );
  });
}

/** @type {(pen: Pen, scene: Scene, machine: number) => void} */
function paintRow(pen, scene, machine) {
  const { plan, schedule, low, high, rowHeight, followed } = scene;
  const [top, facts, pad] = [machine * rowHeight, plan.machines[machine], Math.round(rowHeight / 8)];
  const [y, height] = [top + pad, rowHeight - 2 * pad];
  const bars = schedule.rows[machine].filter(
    (bar) => Math.max(bar.to, bar.heldTo) >= low && (bar.setup ?? bar).from <= high,
  );
  /** @type {(bar: Bar) => boolean} */
  const isFixed = (bar) => plan.jobs[bar.job].operations[bar.step].fixed === true;
  /** @type {(bar: Bar) => void} */
  const fade = (bar) => void (pen.globalAlpha = opacity(scene, bar.job));
  /** @type {(bar: Bar) => void} */
  const paintBar = (bar) => {
    fade(bar);
    if (bar.setup) block(pen, scene, COLOURS.setup, bar.setup.from, bar.setup.to, y + height * 0.3, height * 0.4);
    if (bar.heldTo > bar.to) block(pen, scene, scene.colour(bar), bar.to, bar.heldTo, y + height - 4, 4);
    block(pen, scene, isFixed(bar) ? COLOURS.fixed : scene.colour(bar), bar.from, bar.to, y, height);
    const mark = isFixed(bar) ? "fixed" : isLate(schedule, bar.job) && "late";
    if (mark) block(pen, scene, texture(mark), bar.from, bar.to, y, height);
    pen.globalAlpha = 1;
    for (const [from, to] of awaySpans(scene, bar)) block(pen, scene, texture("closed"), from, to, y, height);
  };

  // Closed time veils the work that pauses in it. Fixed work is taken as told, so it lies on top.
  bars.filter((bar) => !isFixed(bar)).forEach(paintBar);
  const closed = closedSpans(facts, low, high, scene.width / 3);
  if ((facts.ready ?? plan.now) > plan.now) closed.push([plan.now, facts.ready ?? plan.now]);
  for (const [from, to] of closed) block(pen, scene, texture("closed"), from, to, top, rowHeight);
  bars.filter(isFixed).forEach(paintBar);

  for (const bar of bars) {
    const [left, right] = [bar.from, bar.to].map((tick) => clamp(place(scene, tick), scene.left, scene.width));
    const { name } = plan.jobs[bar.job];
    const missedBy = Number(overrun(plan, bar));
    fade(bar);
    if (missedBy > 0) block(pen, scene, COLOURS.missed, Math.max(bar.from, bar.to - missedBy), bar.to, top, pad + 2);
    if (bar.job === followed && bar.to >= low && bar.from <= high) {
      [pen.strokeStyle, pen.lineWidth] = [INK, 1.5];
      pen.strokeRect(left, y, Math.max(1, right - left), height);
    }
    if (right - left < 12) continue;
    const label = scene.labels[bar.job].find((text) => pen.measureText(text).width <= right - left - 4);
    if (label === undefined && right - left < 70) continue;
    const text = label ?? shortened(pen, name, right - left - 4);
    [pen.strokeStyle, pen.lineWidth, pen.fillStyle] = [isFixed(bar) ? COLOURS.fixed : scene.colour(bar), 3, INK];
    if (pen.globalAlpha === 1) pen.strokeText(text, left + 2, y + height / 2 + 0.5);
    pen.fillText(text, left + 2, y + height / 2 + 0.5);
  }
  pen.globalAlpha = 1;
}

/** The followed job's way from machine to machine, its links, and the lines for its dates and for `now`.
 * @type {(pen: Pen, scene: Scene) => void} */
function paintGuides(pen, scene) {
  const { plan, schedule, rowHeight, followed } = scene;
  /** @type {(tick: number) => number} */
  const x = (tick) => clamp(place(scene, tick), -1e6, 1e6);
  /** @type {(tick: number, name: string, colour: string, dashes: number[], row: number) => void} */
  const line = (tick, name, colour, dashes, row) => {
    [pen.strokeStyle, pen.fillStyle, pen.lineWidth] = [colour, colour, 1.5];
    pen.setLineDash(dashes);
    pen.stroke(new Path2D(`M${x(tick)} 0V${rowCount(plan) * rowHeight}`));
    pen.setLineDash([]);
    const width = pen.measureText(name).width + 6;
    const left = x(tick) <= scene.width && x(tick) + width > scene.width ? x(tick) - width : x(tick);
    pen.fillRect(left, row * rowHeight, width, 13);
    pen.fillStyle = "white";
    pen.fillText(name, left + 3, row * rowHeight + 7);
  };
  if (plan.now !== 0) line(plan.now, "now", INK, [], 0);
  if (followed === null) return;
  const [route, { due, release }] = [schedule.routes[followed], plan.jobs[followed]];
  const links = route.slice(1).map((bar, step) => {
    const [from, to] = [route[step], bar].map(({ machine }) => (machine + 0.5) * rowHeight);
    return `M${x(route[step].to)} ${from}L${x(bar.from)} ${to}`;
  });
  [pen.strokeStyle, pen.lineWidth] = [INK, 1.2];
  pen.stroke(new Path2D(links.join("")));
  [pen.strokeStyle, pen.fillStyle, pen.lineWidth] = [LINK, LINK, 2];
  for (const { part, job, step } of scene.links) {
    const last = schedule.routes[part][schedule.routes[part].length - 1];
    const waiting = schedule.routes[job][step];
    const y = (waiting.machine + 0.5) * rowHeight;
    pen.setLineDash([5, 3]);
    pen.stroke(new Path2D(`M${x(last.to)} ${(last.machine + 0.5) * rowHeight}L${x(waiting.from)} ${y}`));
    pen.fill(new Path2D(`M${x(waiting.from)} ${y - 5}l5 5l-5 5l-5 -5z`));
  }
  pen.setLineDash([]);
  for (const bar of route) {
    const { deadline } = plan.jobs[followed].operations[bar.step];
    const name = overrun(plan, bar) > 0n ? "deadline, missed" : "deadline";
    if (deadline !== undefined) line(deadline, name, COLOURS.missed, [], bar.machine + 0.35);
  }
  if (release > plan.now) line(release, "release", FAINT, [2, 3], route[0].machine);
  if (due !== undefined)
    line(due, completion(route) > due ? "due, missed" : "due", DUE, [6, 3], route[route.length - 1].machine);
}

/** Draws the rows from `first` up to `end`.
 * @type {(pen: Pen, scene: Scene, first: number, end: number) => void} */
export function paintRows(pen, scene, first, end) {
  const { plan, left, width, rowHeight } = scene;
  const [top, height] = [first * rowHeight, (end - first) * rowHeight];
  pen.translate(0, -top);
  pen.lineJoin = "round";
  const machines = plan.machines.length;
  for (let index = first; index < end; index++) {
    pen.fillStyle = index + 1 === machines && plan.resources.length > 0 ? FAINT : GRID;
    pen.fillRect(0, (index + 1) * rowHeight - 1, width, 1);
    pen.fillStyle = INK;
    const load = index < machines ? "" : percent(scene.loads[index - machines].share);
    const loadWidth = load === "" ? 0 : pen.measureText(` ${load}`).width;
    const { name } = plan.machines[index] ?? plan.resources[index - machines];
    pen.fillText(shortened(pen, name, left - 8 - loadWidth), 0, (index + 0.5) * rowHeight);
    pen.fillStyle = FAINT;
    pen.fillText(load, left - 2 - loadWidth, (index + 0.5) * rowHeight);
  }
  pen.clip(new Path2D(`M${left} ${top}H${width}v${height}H${left}z`));
  pen.fillStyle = GRID;
  for (const { at } of marks(scene)) pen.fillRect(place(scene, at), top, 1, height);
  for (let index = first; index < end; index++) {
    if (index < machines) paintRow(pen, scene, index);
    else paintLoad(pen, scene, index - machines);
  }
  paintGuides(pen, scene);
}
