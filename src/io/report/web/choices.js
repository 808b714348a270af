// The front: its plot, and the values of the chosen point.
import { byId, clamp, extent, grouped, html, linkButton, menu, showTip, svg, withCommas } from "./dom.js";
import { frame, objectiveAxis } from "./plot.js";

/** The plot's size, in its own units. */
const [PLOT_WIDTH, PLOT_HEIGHT] = [360, 300];
/** How near a click must be to a point; how near points must be to hide each other; and half the width of ◆. */
const [CLICK_REACH, STACK_REACH, KNEE_REACH] = [30, 1.5, 6];
/** A bound that is further from the front than this many times its range would squash it, and is only named. */
const BOUND_REACH = 1.5;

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
    /** For each objective, how far below the best value its bound lies. */
    this.gaps = plan.bounds.map((bound, axis) => BigInt(plan.objectives[axis].base) - BigInt(bound));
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

  /** The range of an axis: its points, and its bound if that is near.
   * @type {(axis: number) => [number, number]} */
  range(axis) {
    const [least, most] = extent(this.offsets[axis]);
    const gap = Number(this.gaps[axis] ?? 0n);
    return [gap <= BOUND_REACH * (most - least) ? least - gap : least, most];
  }

  /** Shades what no schedule can reach. A bound that is off the plot is named at its edge.
   * @type {(plot: import("./plot.js").Frame, sides: number[]) => void} */
  drawBounds({ root, x, y, left, right, top, bottom }, sides) {
    sides.forEach((axis, side) => {
      if (axis >= this.gaps.length) return;
      const at = -Number(this.gaps[axis]);
      const isShown = at >= this.range(axis)[0];
      const bound = BigInt(this.plan.bounds[axis]);
      const isMoment = this.plan.objectives[axis].kind === "moment";
      const name = `bound ${isMoment ? this.clock.ending(bound) : this.shown(axis, bound)}`;
      if (side === 0) {
        const edge = isShown ? x(at) : left;
        if (isShown) root.append(svg("path", { d: `M${left} ${top}H${edge}V${bottom}H${left}z`, class: "beyond" }));
        if (isShown) root.append(svg("path", { d: `M${edge} ${top}V${bottom}`, class: "bound" }));
        const transform = `translate(${left + 11} ${(top + bottom) / 2}) rotate(-90)`;
        root.append(svg("text", { transform, class: "bound-name" }, isShown ? name : `↑ ${name}`));
      } else {
        const edge = isShown ? y(at) : bottom;
        if (isShown) root.append(svg("path", { d: `M${left} ${edge}H${right}V${bottom}H${left}z`, class: "beyond" }));
        if (isShown) root.append(svg("path", { d: `M${left} ${edge}H${right}`, class: "bound" }));
        root.append(
          svg("text", { x: (left + right) / 2, y: bottom - 3, class: "bound-name" }, isShown ? name : `↓ ${name}`),
        );
      }
    });
  }

  /** The points that lie on one another at a point, the balanced one first.
   * @type {(point: number, reach: number) => number[]} */
  stackAt(point, reach) {
    const [x, y] = this.places[point];
    const stack = [...this.places.keys()].filter(
      (other) => Math.hypot(this.places[other][0] - x, this.places[other][1] - y) <= reach,
    );
    return stack.sort((one, other) => Number(other === this.plan.knee) - Number(one === this.plan.knee));
  }

  /** The point that a click would choose: the top of a stack, and then each of the others in turn.
   * @type {(root: SVGElement, event: MouseEvent) => number | null} */
  pointed(root, event) {
    const box = root.getBoundingClientRect();
    const [x, y] = [event.clientX - box.left, event.clientY - box.top].map((at) => (at * PLOT_WIDTH) / box.width);
    const distances = this.places.map(([cx, cy]) => Math.hypot(cx - x, cy - y));
    const [least] = extent(distances);
    if (least >= CLICK_REACH) return null;
    const isOnKnee = distances[this.plan.knee] <= KNEE_REACH;
    const stack = isOnKnee
      ? this.stackAt(this.plan.knee, KNEE_REACH)
      : this.stackAt(distances.indexOf(least), STACK_REACH);
    return stack[(stack.indexOf(this.chosen) + 1) % stack.length];
  }

  draw() {
    const { plan, clock, offsets } = this;
    const sides = this.menus.map((select) => select.selectedIndex);
    const [across, up] = sides.map((axis) => objectiveAxis(plan.objectives[axis], clock, this.range(axis)));
    const plot = frame(across, up, PLOT_WIDTH, PLOT_HEIGHT);
    const { root } = plot;
    this.drawBounds(plot, sides);
    this.places = plan.points.map((_, point) => [plot.x(offsets[sides[0]][point]), plot.y(offsets[sides[1]][point])]);
    const r = plan.points.length > 150 ? 2.2 : plan.points.length > 40 ? 3 : 4;
    for (const [cx, cy] of this.places) root.append(svg("circle", { cx, cy, r, class: "point" }));
    const [kneeX, kneeY] = this.places[plan.knee];
    root.append(svg("path", { d: `M${kneeX} ${kneeY - 6}l6 6l-6 6l-6 -6z`, class: "knee" }), this.ring);
    /** @type {Map<string, number[]>} */
    const stacks = new Map();
    this.places.forEach((place, point) => stacks.set(String(place), [...(stacks.get(String(place)) ?? []), point]));
    for (const stack of [...stacks.values()].filter(({ length }) => length > 1)) {
      const [x, y] = this.places[stack[0]];
      root.append(svg("text", { x: x + 7, y: y - 7, class: "stacked" }, `×${stack.length}`));
    }

    root.addEventListener("click", (event) => this.onPick(this.pointed(root, event) ?? this.chosen));
    root.addEventListener("pointerleave", () => showTip(null));
    root.addEventListener("pointermove", (event) => {
      const point = this.pointed(root, event);
      root.style.cursor = point === null ? "" : "pointer";
      showTip(point === null ? null : this.tip(point), event);
    });
    byId("plot").replaceChildren(root);
    this.choose(this.chosen);
  }

  /** A point's values, and what moving there would gain and cost.
   * @type {(point: number) => import("./dom.js").Tip} */
  tip(point) {
    const { length } = this.stackAt(point, 0);
    return {
      title: `Schedule ${point + 1}${length > 1 ? `, one of ${length} at this point` : ""}`,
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
        : `One schedule${plan.proven ? ", with nothing to trade off" : ""}`;
    byId("balanced").hidden = point !== plan.knee || count < 3;
    const hidden = this.stackAt(point, 0).filter((other) => other !== point);
    const links = hidden.map((other) => linkButton(String(other + 1), () => this.onPick(other)));
    byId("stack").replaceChildren(
      ...(links.length > 0 ? ["At the same point of the plot: ", ...withCommas(links)] : []),
    );
    const values = plan.objectives.map(({ name, kind }, axis) => {
      const [value, excess] = [BigInt(plan.points[point][axis]), this.excess[axis][point]];
      const share = this.offsets[axis][point] / (extent(this.offsets[axis])[1] || 1);
      const best = this.gaps[axis] === 0n ? "the best there is" : "the best found";
      const notes = [
        kind === "moment" && clock.dayAndTime(value, true)?.join(", "),
        excess === 0n ? plan.searched && best : `${this.shown(axis, excess)} above ${best}`,
        this.gaps[axis] > 0n &&
          plan.bounds[axis] !== "0" &&
          `none can be below ${this.shown(axis, BigInt(plan.bounds[axis]))}`,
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
