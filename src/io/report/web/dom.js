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
  select.replaceChildren(...options.map((option) => html("option", {}, option)));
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

/** @type {(tag: "th" | "td", cells: Child[]) => HTMLTableRowElement} */
export const row = (tag, cells) => html("tr", {}, ...cells.map((cell) => html(tag, {}, cell)));

/** @type {(header: string[], rows: HTMLTableRowElement[]) => HTMLTableElement} */
export function table(header, rows) {
  const body = html("tbody");
  refill(body, rows);
  return html("table", {}, html("thead", {}, row("th", header)), body);
}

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
  byId("title").textContent = title;
  byId("facts").textContent = facts.join(" · ");
  byId("warnings").replaceChildren(...warnings.map((warning) => html("p", { class: "warning" }, warning)));
}

/** @typedef {{title: string, lines: [string, string | null | undefined | false][]}} Tip Lines without text are left out. */

/** @type {(tip: Tip | null, event?: MouseEvent) => void} */
export function showTip(tip, event) {
  const box = byId("tip");
  box.hidden = !tip;
  if (!tip || !event) return;
  const lines = tip.lines.flatMap(([name, text]) => (text ? [html("dt", {}, name), html("dd", {}, text)] : []));
  box.replaceChildren(html("strong", {}, tip.title), html("dl", {}, ...lines));
  /** @type {(at: number, size: number, room: number) => string} */
  const beside = (at, size, room) => `${Math.max(0, at + 14 + size < room ? at + 14 : at - 14 - size)}px`;
  box.style.left = beside(event.clientX, box.offsetWidth, document.documentElement.clientWidth);
  box.style.top = beside(event.clientY, box.offsetHeight, innerHeight);
}
