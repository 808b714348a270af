// Building the page. Users' text only ever becomes a text node.

/** @typedef {Node | string} Child */
/** @typedef {Record<string, string | number>} Attributes */

/**
 * @template {Element} T
 * @param {T} node
 * @param {Attributes} attributes
 * @param {Child[]} children
 * @returns {T}
 */
function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.append(...children);
  return node;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} attributes
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Attributes} attributes
 * @param {...Child} children
 * @returns {SVGElement}
 */
export function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** @type {(id: string) => HTMLElement} */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {(id: string, options: string[], chosen: number) => HTMLSelectElement} */
export function menu(id, options, chosen) {
  const select = /** @type {HTMLSelectElement} */ (byId(id));
  refill(
    select,
    options.map((option) => html("option", {}, option)),
  );
  // After Back, a browser would put the old choice in the menu without telling the page.
  select.setAttribute("autocomplete", "off");
  select.selectedIndex = chosen;
  return select;
}

/** Replaces the children, of which there may be more than a call takes arguments.
 * @type {(parent: Element, children: Child[]) => void} */
export function refill(parent, children) {
  const fragment = document.createDocumentFragment();
  for (const child of children) fragment.append(child);
  parent.replaceChildren(fragment);
}

/** A part of a cell that is longer than this is a name or a sentence, and may break anywhere. */
const UNBROKEN_LETTERS = 20;

/** A cell's text breaks after a comma and before a bracket, so dates and figures stay whole and in view.
 * @type {(cell: Child) => Child[]} */
function breakable(cell) {
  if (typeof cell !== "string") return [cell];
  const parts = cell.split(/(?<=,) | (?=\()/);
  if (parts.some((part) => part.length > UNBROKEN_LETTERS)) return [html("span", { class: "long" }, cell)];
  const whole = parts.filter(Boolean).map((part) => html("span", { class: "whole" }, part));
  return whole.flatMap((part, index) => (index === 0 ? [part] : [" ", part]));
}

/** On a narrow screen each row becomes a card, in which the cells carry their headings.
 * @type {(header: string[], rows: Child[][]) => HTMLTableElement} */
export function table(header, rows) {
  /** @type {(cells: Child[]) => HTMLElement} */
  const row = (cells) =>
    html(
      "tr",
      {},
      ...cells.map((cell, column) => html("td", { "data-heading": header[column] ?? "" }, ...breakable(cell))),
    );
  const body = html("tbody");
  refill(body, rows.map(row));
  return html("table", {}, html("thead", {}, html("tr", {}, ...header.map((name) => html("th", {}, name)))), body);
}

/** Rows that a table has until all are asked for, or printed. */
const FIRST_ROWS = 50;
/** @type {Set<string>} */
const unfolded = new Set();
/** @type {Map<string, (all: boolean) => void>} */
const listings = new Map();
addEventListener("beforeprint", () => listings.forEach((show) => show(true)));
addEventListener("afterprint", () => listings.forEach((show, id) => show(unfolded.has(id))));

/** Fills an element with a table of the first items, and a button for the rest.
 * @template T
 * @param {string} id
 * @param {string[]} header
 * @param {T[]} items
 * @param {(item: T) => Child[]} cells */
export function listing(id, header, items, cells) {
  /** @param {boolean} all */
  const show = (all) => {
    const listed = all ? items : items.slice(0, FIRST_ROWS);
    const more = html("button", { class: "more" }, `Show all ${grouped(items.length)}`);
    more.addEventListener("click", () => show(unfolded.add(id).has(id)));
    more.hidden = listed.length === items.length;
    byId(id).replaceChildren(...(items.length > 0 ? [table(header, listed.map(cells)), more] : []));
  };
  listings.set(id, show);
  show(unfolded.has(id));
}

/** A name that does something when clicked.
 * @type {(text: string, action: () => void) => HTMLButtonElement} */
export function linkButton(text, action) {
  const button = html("button", { class: text.length > UNBROKEN_LETTERS ? "link long" : "link" }, text);
  button.addEventListener("click", action);
  return button;
}

/** @type {(items: Child[]) => Child[]} */
export const withCommas = (items) => items.flatMap((item, index) => (index === 0 ? [item] : [", ", item]));

/** @type {(share: number) => string} */
export const percent = (share) => `${Math.round(100 * share)}%`;

/** @type {(value: number | bigint) => string} */
export const grouped = (value) => value.toLocaleString("en-US");

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @type {(value: number, least: number, most: number) => number} */
export const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

/** @type {(values: number[]) => [number, number]} */
export const extent = (values) => [
  values.reduce((one, other) => Math.min(one, other), Infinity),
  values.reduce((one, other) => Math.max(one, other), -Infinity),
];

/** @type {(title: string, facts: string[], warnings: string[]) => void} */
export function showHeading(title, facts, warnings) {
  document.title = `${title} · Shopfront`;
  byId("title").textContent = byId("running").textContent = title;
  byId("facts").textContent = facts.join(" · ");
  byId("warnings").replaceChildren(...warnings.map((warning) => html("p", { class: "warning" }, warning)));
}

/** @typedef {{title: string, lines: [string, string | null | undefined | false][]}} Tip Lines without text are left out. */

/** Shows a tip beside the pointer, where it can without reaching below `floor`.
 * @type {(tip: Tip | null, event?: MouseEvent, floor?: number) => void} */
export function showTip(tip, event, floor = innerHeight) {
  const box = byId("tip");
  box.hidden = !tip;
  if (!tip || !event) return;
  const lines = tip.lines.flatMap(([name, text]) => (text ? [html("dt", {}, name), html("dd", {}, text)] : []));
  box.replaceChildren(html("strong", {}, tip.title), html("dl", {}, ...lines));
  /** @type {(at: number, size: number, room: number) => string} */
  const beside = (at, size, room) => `${Math.max(0, at + 14 + size < room ? at + 14 : at - 14 - size)}px`;
  box.style.left = beside(event.clientX, box.offsetWidth, document.documentElement.clientWidth);
  box.style.top = beside(event.clientY, box.offsetHeight, Math.min(floor, innerHeight));
}

// A finger never leaves what it tapped, so the next touch or scroll ends the tip.
for (const type of ["scroll", "pointerdown", "resize"]) addEventListener(type, () => showTip(null), { capture: true });
