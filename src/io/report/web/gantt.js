// The Gantt chart's view: zoom, panning and pointing. The rows are cut into bands, a canvas each, so that only
// those in sight are drawn and a printer can break pages between them.
import { byId, clamp, extent, html, showTip } from "./dom.js";
import { barTip, machineTip } from "./details.js";
import { loads } from "./loads.js";
import { AXIS_HEIGHT, COLOURS, paintAxis, paintRows, place, prepare, shortForms } from "./paint.js";
import { resourceTip } from "./people.js";
import { rowCount } from "./plan.js";

/** @typedef {import("./paint.js").Scene} Scene */

const BAND_ROWS = 25;
/** A band of this size fits a landscape page. */
const [PRINT_WIDTH, PRINT_HEIGHT] = [1100, 600];
const DRAG_PIXELS = 4;

/** @type {(span: [number, number]) => [number, number]} */
function widened([first, last]) {
  const margin = (last - first) / 100 || 1;
  return [first - margin, last + margin];
}

export class Gantt {
  /**
   * @param {import("./plan.js").Plan} plan
   * @param {import("./clock.js").Clock} clock
   * @param {import("./plan.js").Schedule} schedule
   * @param {(job: number | null) => void} onPick
   */
  constructor(plan, clock, schedule, onPick) {
    const count = rowCount(plan);
    /** The range of all schedules, which bounds zooming and panning. */
    this.whole = widened(plan.span);
    /** Until the reader zooms, the view fits each schedule. */
    this.fitted = true;
    const [low, high, rowHeight] = [...this.whole, clamp(Math.floor(480 / count), 20, 44)];
    /** @type {Scene} */
    this.scene = {
      plan,
      clock,
      schedule,
      low,
      high,
      rowHeight,
      left: 0,
      width: 0,
      followed: null,
      links: [],
      linked: new Set(),
      loads: loads(plan, schedule),
      labels: shortForms(plan.jobs.map(({ name }) => name)),
      colour: () => COLOURS.none,
    };
    this.box = byId("gantt");
    this.axis = html("canvas", { class: "axis" });
    this.bands = Array.from({ length: Math.ceil(count / BAND_ROWS) }, (_, index) => {
      const [first, end] = [index * BAND_ROWS, Math.min(count, (index + 1) * BAND_ROWS)];
      return { first, end, canvas: html("canvas", { style: `height: ${(end - first) * rowHeight}px` }) };
    });
    this.box.append(this.axis, ...this.bands.map((band) => band.canvas));
    const pen = prepare(this.axis, 1, 1, 1);
    const names = [...plan.machines.map(({ name }) => name), ...plan.resources.map(({ name }) => `${name} 100%`)];
    this.nameWidth = Math.max(24, ...names.map((name) => Math.ceil(pen.measureText(name).width))) + 10;
    this.pending = 0;
    this.listen(onPick);
  }

  /** @param {Partial<Scene>} changes */
  update(changes = {}) {
    Object.assign(this.scene, changes);
    this.pending ||= requestAnimationFrame(() => this.draw());
  }

  /** @param {import("./plan.js").Schedule} schedule */
  present(schedule) {
    this.update({ schedule, loads: loads(this.scene.plan, schedule) });
    if (this.fitted) this.fit();
  }

  fit() {
    const [low, high] = widened(
      extent(this.scene.schedule.routes.flat().flatMap((bar) => [(bar.setup ?? bar).from, bar.to])),
    );
    this.fitted = true;
    this.update({ low, high });
  }

  /** @type {(width: number) => {width: number, left: number}} */
  layout(width) {
    return { width, left: Math.min(this.nameWidth, Math.round(width / 4)) };
  }

  draw() {
    this.pending = 0;
    const { box, scene } = this;
    const { width, rowHeight } = Object.assign(scene, this.layout(box.clientWidth));
    if (width === 0) return;
    paintAxis(prepare(this.axis, width, AXIS_HEIGHT, devicePixelRatio), scene);
    for (const { first, end, canvas } of this.bands) {
      const inSight =
        end * rowHeight > box.scrollTop - 200 && first * rowHeight < box.scrollTop + box.clientHeight + 200;
      if (inSight) paintRows(prepare(canvas, width, (end - first) * rowHeight, devicePixelRatio), scene, first, end);
      else canvas.width = 0;
    }
  }

  /** Every band under an axis of its own, at the present zoom.
   * @returns {HTMLElement[]} */
  sheets() {
    const rowHeight = Math.min(32, Math.floor(PRINT_HEIGHT / this.bands[0].end));
    const scene = { ...this.scene, ...this.layout(PRINT_WIDTH), rowHeight };
    const ratio = this.bands.length > 20 ? 1 : 2.5;
    return this.bands.map(({ first, end }) => {
      const [axis, rows] = [html("canvas"), html("canvas")];
      paintAxis(prepare(axis, PRINT_WIDTH, AXIS_HEIGHT, ratio), scene);
      paintRows(prepare(rows, PRINT_WIDTH, (end - first) * rowHeight, ratio), scene, first, end);
      return html("div", {}, axis, rows);
    });
  }

  /** Shows `length` ticks from `low`, as far as the schedules reach.
   * @type {(low: number, length: number) => void} */
  show(low, length) {
    const [first, last] = this.whole;
    this.fitted = false;
    const start = clamp(low, first, last - length);
    this.update({ low: start, high: Math.min(last, start + length) });
  }

  /** Keeps the tick that is `share` of the way across in its place.
   * @type {(factor: number, share?: number) => void} */
  zoom(factor, share = 0.5) {
    const [{ low, high }, [first, last]] = [this.scene, this.whole];
    const finest = Math.max(4, Math.abs(high) * 2 ** -44);
    const length = Math.min(last - first, Math.max(finest, (high - low) / factor));
    this.show(low + share * (high - low - length), length);
  }

  /** @type {(share: number) => void} */
  pan(share) {
    const { low, high } = this.scene;
    this.show(low + share * (high - low), high - low);
  }

  /** Brings a job's operations into view, with the ends of its links.
   * @type {(job: number) => void} */
  reveal(job) {
    const [route, [first, last]] = [this.scene.schedule.routes[job], this.whole];
    const { routes } = this.scene.schedule;
    const ends = this.scene.links.flatMap((link) => [
      routes[link.part].slice(-1)[0].to,
      routes[link.job][link.step].from,
    ]);
    const [from, to] = extent([route[0].from, route[route.length - 1].to, ...ends]);
    const length = Math.min(last - first, Math.max((to - from) * 1.3, (last - first) / 20));
    this.show((from + to - length) / 2, length);
    this.box.scrollTop = (route[0].machine - 2) * this.scene.rowHeight;
  }

  /** @type {(event: MouseEvent) => {x: number, share: number, row: number | null, bar?: import("./plan.js").Bar}} */
  pointed(event) {
    const { scene } = this;
    const x = event.clientX - this.box.getBoundingClientRect().left;
    const share = clamp((x - scene.left) / (scene.width - scene.left), 0, 1);
    const band = this.bands.find(({ canvas }) => canvas === event.target);
    if (!band) return { x, share, row: null };
    const row = clamp(band.first + Math.floor(event.offsetY / scene.rowHeight), band.first, band.end - 1);
    let [bar, nearest] = [/** @type {import("./plan.js").Bar | undefined} */ (undefined), 3];
    if (x < scene.left) return { x, share, row };
    /** @type {(other: import("./plan.js").Bar, span: {from: number, to: number}) => void} */
    const consider = (other, { from, to }) => {
      const away = Math.max(0, place(scene, from) - x, x - place(scene, to));
      if (away < nearest) [bar, nearest] = [other, away];
    };
    for (const other of scene.schedule.rows[row] ?? []) {
      consider(other, other);
      consider(other, other.setup ?? other);
    }
    for (const hold of scene.schedule.holds[row - scene.plan.machines.length] ?? []) consider(hold.bar, hold);
    return { x, share, row, bar };
  }

  /** @param {(job: number | null) => void} onPick */
  listen(onPick) {
    const { box, scene } = this;
    let [grabbed, dragged] = [/** @type {number | null} */ (null), false];
    new ResizeObserver(() => this.update()).observe(box);
    box.addEventListener("scroll", () => this.update());
    box.addEventListener("pointerleave", () => showTip(null));
    box.addEventListener("pointerdown", (event) => {
      [grabbed, dragged] = [event.target === box ? null : event.clientX, false];
    });
    for (const ending of ["pointerup", "pointercancel"]) addEventListener(ending, () => (grabbed = null));
    addEventListener("pointermove", (event) => {
      if (grabbed === null || !(dragged ||= Math.abs(event.clientX - grabbed) > DRAG_PIXELS)) return;
      this.pan((grabbed - event.clientX) / (scene.width - scene.left));
      grabbed = event.clientX;
      showTip(null);
    });
    box.addEventListener("mousemove", (event) => {
      if (grabbed !== null) return;
      const { x, row, bar } = this.pointed(event);
      box.style.cursor = bar ? "pointer" : "";
      if (row === null || x >= scene.left) return showTip(bar ? barTip(scene, bar) : null, event);
      const resource = row - scene.plan.machines.length;
      showTip(resource < 0 ? machineTip(scene, row) : resourceTip(scene, resource), event);
    });
    box.addEventListener("click", (event) => dragged || onPick(this.pointed(event).bar?.job ?? null));
    box.addEventListener("dblclick", (event) => this.zoom(event.shiftKey ? 1 / 3 : 3, this.pointed(event).share));
    /** @param {WheelEvent} event */
    const wheel = (event) => {
      const scale = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
      const sideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
      showTip(null);
      if (event.ctrlKey || event.metaKey) {
        this.zoom(Math.exp(clamp((-event.deltaY * scale) / 100, -0.4, 0.4)), this.pointed(event).share);
      } else if (sideways) this.pan(((event.deltaX || event.deltaY) * scale) / scene.width);
      else return;
      event.preventDefault();
    };
    box.addEventListener("wheel", wheel, { passive: false });
  }
}
