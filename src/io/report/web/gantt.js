// The Gantt chart's view: its size, zoom and place. The rows are cut into bands, a canvas each, so that only those in
// sight are drawn.
import { AXIS_HEIGHT, paintAxis } from "./axis.js";
import { leading } from "./calendar.js";
import { byId, clamp, extent, html } from "./dom.js";
import { COLOURS, prepare, textWidth } from "./ink.js";
import { Labels } from "./labels.js";
import { paintRows } from "./paint.js";
import { rowsOf } from "./plan.js";
import { inView, place, rowTops, slot } from "./scene.js";
import { Timeline, foldedTimeline } from "./timeline.js";

/** @typedef {import("./scene.js").Scene} Scene */
/** @typedef {import("./calendar.js").Span} Span */
/** @typedef {import("./plan.js").Bar} Bar */
/** @typedef {{row: number | null, isName: boolean, tick: number, bar?: Bar}} Spot What is under a pointer. */

const BAND_ROWS = 25;
/** Bands are drawn this many pixels before they scroll into sight. */
const LOOK_AHEAD = 200;
/** A bar is hit from this many pixels away. */
const HIT_PIXELS = 3;

/** @type {(span: Span) => Span} */
function widened([first, last]) {
  const margin = (last - first) / 100 || 1;
  return [first - margin, last + margin];
}

export class Gantt {
  /**
   * @param {import("./plan.js").Plan} plan
   * @param {import("./clock.js").Clock} clock
   * @param {Pick<Scene, "schedule" | "answers">} shown
   */
  constructor(plan, clock, shown) {
    const count = rowsOf(plan).length;
    this.rowHeight = clamp(Math.floor(480 / count), 20, 44);
    this.rowLabels = new Labels(rowsOf(plan).map(({ name }) => name));
    this.folded = foldedTimeline(plan, shown.schedule);
    /** Until the reader zooms, the view fits each schedule. */
    this.fitted = true;
    /** @type {Scene} */
    this.scene = {
      plan,
      clock,
      ...shown,
      timeline: this.folded,
      view: [0, 1],
      left: 0,
      width: 0,
      tops: [],
      rowNames: [],
      jobLabels: new Labels(plan.jobs.map(({ name }) => name)),
      followed: null,
      links: [],
      linked: new Set(),
      opened: null,
      colour: () => COLOURS.none,
    };
    this.box = byId("gantt");
    this.axis = html("canvas", { class: "axis" });
    this.bands = Array.from({ length: Math.ceil(count / BAND_ROWS) }, (_, index) => ({
      first: index * BAND_ROWS,
      end: Math.min(count, (index + 1) * BAND_ROWS),
      canvas: html("canvas"),
      isCurrent: false,
    }));
    this.box.append(this.axis, ...this.bands.map((band) => band.canvas));
    this.pending = 0;
    new ResizeObserver(() => this.box.clientWidth === this.scene.width || this.update()).observe(this.box);
    addEventListener("resize", () => this.update());
    this.box.addEventListener("scroll", () => this.drawSoon());
  }

  /** @param {Partial<Scene>} changes */
  update(changes = {}) {
    Object.assign(this.scene, changes);
    for (const band of this.bands) band.isCurrent = false;
    this.drawSoon();
  }

  drawSoon() {
    this.pending ||= requestAnimationFrame(() => this.draw());
  }

  /** @param {Pick<Scene, "schedule" | "answers">} shown */
  present(shown) {
    const tops = rowTops(this.scene.plan, shown.schedule, this.rowHeight);
    for (const { first, end, canvas } of this.bands) canvas.style.height = `${tops[end] - tops[first]}px`;
    this.update({ ...shown, tops });
    if (this.fitted) this.fit();
  }

  /** @type {(ticks: Span) => Span} */
  viewOf([low, high]) {
    return [this.scene.timeline.fold(low), this.scene.timeline.fold(high)];
  }

  /** The view that holds the schedule. */
  fitting() {
    return widened(this.viewOf(extent(this.scene.schedule.bars.flatMap((bar) => [(bar.setup ?? bar).from, bar.to]))));
  }

  /** The range of all schedules, which bounds zooming and panning. */
  whole() {
    return widened(this.viewOf(this.scene.plan.span));
  }

  fit() {
    this.fitted = true;
    this.update({ view: this.fitting() });
  }

  /** @param {boolean} isFolded */
  setFolded(isFolded) {
    const ticks = inView(this.scene);
    this.update({ timeline: isFolded ? this.folded : new Timeline() });
    const [low, high] = this.viewOf(ticks);
    if (this.fitted) this.fit();
    else this.show(low, high - low);
  }

  /** Names get what they need, up to a quarter of the width; a resource's has its load beside it.
   * @type {(width: number) => Pick<Scene, "width" | "left" | "rowNames">} */
  layout(width) {
    /** @type {(text: string, row: number) => number} */
    const needs = (text, row) => textWidth(text) + (row < this.scene.plan.machines.length ? 0 : textWidth(" 100%")) + 8;
    const left = Math.ceil(clamp(extent(this.rowLabels.names.map(needs))[1], 32, Math.max(width / 4, 96)));
    return { width, left, rowNames: this.rowLabels.all((text, row) => needs(text, row) <= left) };
  }

  draw() {
    cancelAnimationFrame(this.pending);
    this.pending = 0;
    const { box, scene } = this;
    const width = box.clientWidth;
    if (width === 0) return;
    if (width !== scene.width) Object.assign(scene, this.layout(width));
    const above = box.scrollTop - LOOK_AHEAD;
    const below = box.scrollTop + box.clientHeight + LOOK_AHEAD;
    paintAxis(prepare(this.axis, width, AXIS_HEIGHT, devicePixelRatio), scene);
    for (const band of this.bands) {
      const { first, end, canvas } = band;
      const inSight = scene.tops[end] > above && scene.tops[first] < below;
      const height = scene.tops[end] - scene.tops[first];
      if (!inSight) canvas.width = 0;
      else if (!band.isCurrent) paintRows(prepare(canvas, width, height, devicePixelRatio), scene, first, end);
      band.isCurrent = inSight;
    }
  }

  /** Shows `length` folded ticks from `low`, as far as the schedules reach.
   * @type {(low: number, length: number) => void} */
  show(low, length) {
    const [first, last] = this.whole();
    const start = clamp(low, first, last - length);
    this.fitted = false;
    this.update({ view: [start, Math.min(last, start + length)] });
  }

  /** Keeps the tick that is `share` of the way across in its place.
   * @type {(factor: number, share?: number) => void} */
  zoom(factor, share = 0.5) {
    const [low, high] = this.scene.view;
    const [first, last] = this.whole();
    const finest = Math.max(4, Math.abs(high) * 2 ** -44);
    const length = Math.min(last - first, Math.max(finest, (high - low) / factor));
    this.show(low + share * (high - low - length), length);
  }

  /** @type {(share: number) => void} */
  pan(share) {
    const [low, high] = this.scene.view;
    this.show(low + share * (high - low), high - low);
  }

  /** Brings a job's operations into view, with the ends of its links and the places from which it was moved.
   * @type {(job: number) => void} */
  reveal(job) {
    const { schedule, links, tops } = this.scene;
    const route = schedule.routes[job];
    const ticks = [
      ...route.flatMap(({ from, to, isMoved, facts }) => [from, to, (isMoved && facts.planned?.[1]) || from]),
      ...links.flatMap((link) => [
        schedule.routes[link.part].slice(-1)[0].to,
        schedule.routes[link.job][link.step].from,
      ]),
    ];
    const [from, to] = this.viewOf(extent(ticks));
    const [first, last] = this.whole();
    const length = Math.min(last - first, Math.max((to - from) * 1.3, (last - first) / 20));
    this.show((from + to - length) / 2, length);
    this.box.scrollTop = tops[route[0].machine] - 2 * this.rowHeight;
  }

  /** How far across the time axis a place in the window is.
   * @type {(clientX: number) => number} */
  shareAt(clientX) {
    const { left, width } = this.scene;
    return clamp((clientX - this.box.getBoundingClientRect().left - left) / (width - left), 0, 1);
  }

  /** @type {(event: MouseEvent) => Spot} */
  spotAt(event) {
    const { scene } = this;
    const { schedule, tops, view } = scene;
    const tick = scene.timeline.unfold(view[0] + this.shareAt(event.clientX) * (view[1] - view[0]));
    const band = this.bands.find(({ canvas }) => canvas === event.target);
    if (!band) return { row: null, isName: false, tick };
    const corner = band.canvas.getBoundingClientRect();
    const x = event.clientX - corner.left;
    const y = event.clientY - corner.top + tops[band.first];
    const row = clamp(leading(tops, (top) => top <= y) - 1, band.first, band.end - 1);
    /** @type {Spot} */
    const spot = { row, isName: x < scene.left, tick };
    if (spot.isName) return spot;
    let nearest = Infinity;
    /** @type {(bar: Bar, span: {from: number, to: number}) => void} */
    const consider = (bar, { from, to }) => {
      const aside = Math.max(0, place(scene, from) - x, x - place(scene, to));
      if (aside >= HIT_PIXELS) return;
      const [top, height] = bar.machine === row ? slot(scene, bar) : [y, 0];
      const away = Math.max(0, top - y, y - top - height);
      // A load is hit in its empty part too, but a free lane is not.
      if (schedule.lanes[row] > 1 && away >= HIT_PIXELS) return;
      const distance = aside + away / tops[tops.length - 1];
      if (distance < nearest) spot.bar = bar;
      nearest = Math.min(nearest, distance);
    };
    for (const bar of schedule.rows[row] ?? []) {
      consider(bar, bar);
      if (bar.setup) consider(bar, bar.setup);
    }
    for (const hold of schedule.holds[row - scene.plan.machines.length] ?? []) consider(hold.bar, hold);
    return spot;
  }
}
