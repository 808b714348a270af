// The mouse and the fingers on the chart: dragging, pinching, the wheel, clicks and hovering.
import { clamp, showTip } from "./dom.js";

/** @typedef {import("./gantt.js").Gantt} Gantt */
/** @typedef {import("./gantt.js").Spot} Spot */
/** @typedef {{tip: (spot: Spot) => import("./dom.js").Tip | null, click: (spot: Spot) => () => void}} Handlers
 * `click` returns what undoes it. */

/** A pointer that moves less than this still clicks. */
const DRAG_PIXELS = 4;
/** Fingers that are nearer than this, as when one is above the other, give no steady scale. */
const PINCH_PIXELS = 20;

/** Pans with one pointer and zooms with two. Gives a function that tells whether the last press did either.
 * @type {(gantt: Gantt) => () => boolean} */
function listenToDrags(gantt) {
  const { box, scene } = gantt;
  /** @type {Map<number, number>} Where each pointer that is down was last heeded. */
  const held = new Map();
  let dragged = false;
  box.addEventListener("pointerdown", (event) => {
    if (event.isPrimary) held.clear();
    dragged = held.size > 0;
    // The box itself is its scroll bar.
    if (event.target !== box && event.button === 0) held.set(event.pointerId, event.clientX);
  });
  addEventListener("pointerup", (event) => held.delete(event.pointerId));
  addEventListener("pointercancel", (event) => held.delete(event.pointerId));
  addEventListener("pointermove", ({ pointerId, clientX }) => {
    const last = held.get(pointerId);
    if (last === undefined || !(dragged ||= Math.abs(clientX - last) > DRAG_PIXELS)) return;
    const other = [...held].find(([id]) => id !== pointerId)?.[1];
    /** @type {(x: number, from: number) => number} */
    const spread = (x, from) => Math.max(PINCH_PIXELS, Math.abs(x - from));
    if (other === undefined) gantt.pan((last - clientX) / (scene.width - scene.left));
    else gantt.zoom(spread(clientX, other) / spread(last, other), gantt.shareAt(other));
    held.set(pointerId, clientX);
    showTip(null);
  });
  // Otherwise the browser takes two fingers for a scroll, and cancels both.
  box.addEventListener("touchmove", (event) => event.touches.length > 1 && event.preventDefault(), { passive: false });
  return () => dragged;
}

/** @type {(gantt: Gantt, event: WheelEvent) => void} */
function turnWheel(gantt, event) {
  const scale = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
  const sideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
  showTip(null);
  if (event.ctrlKey || event.metaKey) {
    gantt.zoom(Math.exp(clamp((-event.deltaY * scale) / 100, -0.4, 0.4)), gantt.shareAt(event.clientX));
  } else if (sideways) gantt.pan(((event.deltaX || event.deltaY) * scale) / gantt.scene.width);
  else return;
  event.preventDefault();
}

/** @type {(gantt: Gantt, handlers: Handlers) => void} */
export function listenToPointers(gantt, handlers) {
  const { box } = gantt;
  const wasDragged = listenToDrags(gantt);
  let undoClick = () => {};
  /** @type {(event: MouseEvent, isTap: boolean) => void} A tap's tip stays off the tables below the chart. */
  const point = (event, isTap) => {
    const spot = gantt.spotAt(event);
    box.style.cursor = spot.bar || spot.isName ? "pointer" : "";
    showTip(handlers.tip(spot), event, isTap ? box.getBoundingClientRect().bottom : innerHeight);
  };
  let isTouch = false;
  box.addEventListener("pointerdown", (event) => (isTouch = event.pointerType === "touch"));
  box.addEventListener("pointerleave", () => showTip(null));
  box.addEventListener("pointermove", (event) => event.buttons === 0 && point(event, false));
  box.addEventListener("click", (event) => {
    if (event.detail > 1) return;
    undoClick = () => {};
    if (wasDragged()) return;
    const spot = gantt.spotAt(event);
    undoClick = handlers.click(spot);
    if (!spot.isName) point(event, isTouch);
  });
  box.addEventListener("dblclick", (event) => {
    if (gantt.spotAt(event).isName) return;
    // Its first click could not be told from a single one.
    undoClick();
    showTip(null);
    gantt.zoom(event.shiftKey ? 1 / 3 : 3, gantt.shareAt(event.clientX));
  });
  box.addEventListener("wheel", (event) => turnWheel(gantt, event), { passive: false });
}
