// The chart's colours, textures and signs. Every state has a texture or a shape as well as a colour, so none relies
// on hue.
import { clamp } from "./dom.js";
import { place } from "./scene.js";

/** @typedef {CanvasRenderingContext2D} Pen */
/** @typedef {keyof typeof TEXTURES} Texture */

export const FONT = "11px system-ui, sans-serif";
export const COLOURS = {
  onTime: "#9cc7ea",
  late: "#f5a25d",
  setup: "#3b3f46",
  fixed: "#c4c8cf",
  breach: "#b3001b",
  moved: "#5b2a86",
  none: "#dddddd",
  ink: "#1b2430",
  faint: "#5a6472",
  grid: "#e6e9ee",
  due: "#a33a00",
  link: "#0b62a4",
  opened: "#fff3c4",
};
/** Paul Tol's light scheme, which stays distinct under the common kinds of colour blindness. */
export const PALETTE = ["#77aadd", "#ee8866", "#eedd88", "#ffaabb", "#99ddff", "#44bb99", "#bbcc33", "#aaaa00"];

/** @satisfies {Record<string, (pen: Pen) => void>} Each draws a tile of 8 by 8. */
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
  down(pen) {
    pen.fillStyle = "#f9dfe2e0";
    pen.fillRect(0, 0, 8, 8);
    pen.strokeStyle = "#b3001bb0";
    pen.lineWidth = 0.8;
    pen.stroke(new Path2D("M0 0L8 8M0 8L8 0"));
  },
  fixed(pen) {
    pen.fillStyle = "#1b243070";
    pen.fill(new Path2D("M1 1h1.5v1.5h-1.5zM5 1h1.5v1.5h-1.5zM1 5h1.5v1.5h-1.5zM5 5h1.5v1.5h-1.5z"));
  },
  frozen(pen) {
    pen.fillStyle = "#0b458190";
    pen.fill(new Path2D("M0 1h8v1h-8zM0 5h8v1h-8z"));
  },
};

/** Clears the canvas and sizes it, with `ratio` device pixels to each of the page's.
 * @type {(canvas: HTMLCanvasElement, width: number, height: number, ratio: number) => Pen} */
export function prepare(canvas, width, height, ratio) {
  canvas.width = Math.round(width * ratio);
  canvas.height = Math.round(height * ratio);
  const pen = /** @type {Pen} */ (canvas.getContext("2d"));
  pen.scale(ratio, ratio);
  pen.font = FONT;
  pen.textBaseline = "middle";
  pen.lineJoin = "round";
  return pen;
}

const ruler = prepare(document.createElement("canvas"), 1, 1, 1);
/** @type {Map<string, number>} */
const textWidths = new Map();

/** @type {(text: string) => number} */
export function textWidth(text) {
  const width = textWidths.get(text) ?? ruler.measureText(text).width;
  textWidths.set(text, width);
  return width;
}

/** @type {Map<string, CanvasPattern>} */
const patterns = new Map();

/** @type {(name: Texture) => CanvasPattern} */
export function texture(name) {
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

/** The first pixel and the width of the ticks from `from` to `to`, at least a pixel wide, as far as they are in view.
 * @type {(scene: import("./scene.js").Scene, from: number, to: number) => [number, number]} */
export function pixels(scene, from, to) {
  // Whole pixels are sharper, and much quicker to fill.
  const left = Math.round(clamp(place(scene, from), scene.left - 2, scene.width + 2));
  const width = Math.round(clamp(place(scene, to), scene.left - 2, scene.width + 2)) - left;
  return [left, Math.max(1, width > 4 ? width - 1 : width)];
}

/** @type {(pen: Pen, style: string | CanvasPattern, across: [number, number], down: [number, number]) => void} */
export function block(pen, style, [x, width], [y, height]) {
  pen.fillStyle = style;
  pen.fillRect(x, y, width, height);
}

/** A disc with an exclamation mark, around a point.
 * @type {(pen: Pen, x: number, y: number) => void} */
export function breachSign(pen, x, y) {
  pen.fillStyle = COLOURS.breach;
  pen.fill(new Path2D(`M${x - 5.5} ${y}a5.5 5.5 0 1 0 11 0a5.5 5.5 0 1 0 -11 0`));
  pen.fillStyle = "white";
  pen.fill(new Path2D(`M${x - 1} ${y - 4}h2v5h-2zM${x - 1} ${y + 2}h2v2h-2z`));
}

/** A wedge in the corner whose foot is at a point.
 * @type {(pen: Pen, x: number, y: number, size: number) => void} */
export function movedSign(pen, x, y, size) {
  pen.fillStyle = COLOURS.moved;
  pen.beginPath();
  pen.moveTo(x, y);
  pen.lineTo(x, y - 8);
  pen.lineTo(x + size, y);
  pen.fill();
}

/** A sample for the legend, 20 by 12.
 * @type {(colour: string, mark?: Texture | ((pen: Pen) => void)) => HTMLCanvasElement} */
export function swatch(colour, mark) {
  const pen = prepare(document.createElement("canvas"), 20, 12, 2);
  block(pen, colour, [0, 20], [0, 12]);
  if (typeof mark === "string") block(pen, texture(mark), [0, 20], [0, 12]);
  else mark?.(pen);
  return pen.canvas;
}
