// The front: its plot, and the values of the chosen point.
import { byId, clamp, extent, grouped, html, menu, showTip, svg } from "./dom.js";
import { frame, objectiveAxis } from "./plot.js";

export class Choices {
  /**
   * @param {import("./plan.js").Plan} plan
   * @param {import("./clock.js").Clock} clock
   * @param {(point: number) => void} onPick
   */
  constructor(plan, clock, onPick) {
    this.plan = plan;
    this.clock = clock;
    this.onPick = onPick;
    this.chosen = plan.picked;
    /** For each objective, how far each point is from the best value. */
    this.excess = plan.objectives.map(({ base }, axis) =>
      plan.points.map((point) => BigInt(point[axis]) - BigInt(base)),
    );
    this.offsets = this.excess.map((column) => column.map(Number));
    const names = plan.objectives.map(({ name }) => name);
    this.menus = [menu("across", names, 0), menu("up", names, Math.min(1, names.length - 1))];
    this.ring = svg("circle", { r: 9, class: "chosen" });
    /** @type {number[][]} */
    this.places = [];

    let axes = this.menus.map((select) => select.selectedIndex);
    this.menus.forEach((select, side) =>
      select.addEventListener("change", () => {
        if (select.selectedIndex === axes[1 - side]) this.menus[1 - side].selectedIndex = axes[side];
        axes = this.menus.map((other) => other.selectedIndex);
        this.draw();
      }),
    );
    byId("front").hidden = plan.points.length < 2;
    byId("previous").hidden = byId("next").hidden = plan.points.length < 2;
    this.draw();
  }

  /** @type {(axis: number, ticks: bigint) => string} */
  shown(axis, ticks) {
    return this.plan.objectives[axis].kind === "count" ? grouped(ticks) : this.clock.amount(ticks);
  }

  /** The point that is `steps` from the chosen one along the plot's first (0) or second (1) axis.
   * @type {(side: number, steps: number) => number} */
  neighbour(side, steps) {
    const offsets = this.offsets[this.menus[side].selectedIndex];
    const order = [...offsets.keys()].sort((one, other) => offsets[one] - offsets[other]);
    return order[clamp(order.indexOf(this.chosen) + steps, 0, order.length - 1)];
  }

  draw() {
    const { plan, clock, offsets } = this;
    const sides = this.menus.map((select) => select.selectedIndex);
    const [across, up] = sides.map((axis) => objectiveAxis(plan.objectives[axis], clock, extent(offsets[axis])));
    const { root, x, y } = frame(across, up, 360, 300);
    this.places = plan.points.map((_, point) => [x(offsets[sides[0]][point]), y(offsets[sides[1]][point])]);
    const r = plan.points.length > 150 ? 2.2 : plan.points.length > 40 ? 3 : 4;
    for (const [cx, cy] of this.places) root.append(svg("circle", { cx, cy, r, class: "point" }));
    const [kneeX, kneeY] = this.places[plan.knee];
    root.append(svg("path", { d: `M${kneeX} ${kneeY - 6}l6 6l-6 6l-6 -6z`, class: "knee" }), this.ring);

    /** @type {(event: MouseEvent) => number | null} */
    const nearest = (event) => {
      const box = root.getBoundingClientRect();
      const [atX, atY] = [event.clientX - box.left, event.clientY - box.top].map((at) => (at * 360) / box.width);
      const distances = this.places.map(([cx, cy]) => Math.hypot(cx - atX, cy - atY));
      const [least] = extent(distances);
      return least < 30 ? distances.indexOf(least) : null;
    };
    root.addEventListener("click", (event) => this.onPick(nearest(event) ?? this.chosen));
    root.addEventListener("mouseleave", () => showTip(null));
    root.addEventListener("mousemove", (event) => {
      const point = nearest(event);
      root.style.cursor = point === null ? "" : "pointer";
      showTip(point === null ? null : this.tip(point), event);
    });
    byId("plot").replaceChildren(root);
    this.choose(this.chosen);
  }

  /** A point's values, and what moving there would gain and cost.
   * @type {(point: number) => import("./dom.js").Tip} */
  tip(point) {
    return {
      title: `Schedule ${point + 1}`,
      lines: this.plan.objectives.map(({ name }, axis) => {
        const change = this.excess[axis][point] - this.excess[axis][this.chosen];
        const trade = change === 0n ? "" : ` (${change > 0n ? "+" : ""}${this.shown(axis, change)})`;
        return [name, this.shown(axis, BigInt(this.plan.points[point][axis])) + trade];
      }),
    };
  }

  /** @param {number} point */
  choose(point) {
    const { plan, clock } = this;
    const count = plan.points.length;
    this.chosen = point;
    this.ring.setAttribute("transform", `translate(${this.places[point].join(" ")})`);
    byId("which").textContent =
      count > 1
        ? `Schedule ${point + 1} of ${count}`
        : `One schedule${plan.searched ? ", with nothing to trade off" : ""}`;
    byId("balanced").hidden = point !== plan.knee || count < 3;
    const values = plan.objectives.map(({ name, kind }, axis) => {
      const [value, excess] = [BigInt(plan.points[point][axis]), this.excess[axis][point]];
      const share = this.offsets[axis][point] / (extent(this.offsets[axis])[1] || 1);
      const notes = [
        kind === "moment" && clock.date(value),
        excess === 0n ? plan.searched && "the best found" : `${this.shown(axis, excess)} above the best`,
      ];
      return html(
        "div",
        { class: "value" },
        html("span", {}, name),
        html("strong", {}, this.shown(axis, value)),
        html("div", { class: "range" }, html("i", { style: `left: ${100 * share}%` })),
        html("small", {}, notes.filter(Boolean).join(" · ")),
      );
    });
    byId("values").replaceChildren(...values);
  }
}
