// Where it binds: the load of each machine and resource, in all and by day or week, and the bottleneck.
import { byId, clamp, grouped, html, linkButton, listing, percent, showTip, svg } from "./dom.js";
import { peakOf } from "./holds.js";
import { rowsOf } from "./plan.js";

/** @typedef {import("./scene.js").Scene} Scene */
/** @typedef {import("./calendar.js").Span} Span */

/** A period is drawn as full from this share of its open time. */
const FULL_SHARE = 0.95;
const RESOURCE_FIGURES = ["Capacity", "Most at once", "Operations", "Setups", "Load"];

/** @type {(scene: Scene, resource: number) => string[]} */
function resourceFigures({ plan, schedule, answers }, resource) {
  const holds = schedule.holds[resource];
  /** @type {(ofSetups: boolean) => number} */
  const count = (ofSetups) => new Set(holds.filter(({ isSetup }) => isSetup === ofSetups).map(({ bar }) => bar)).size;
  const counts = [plan.resources[resource].capacity, peakOf(holds), count(false), count(true)];
  return [...counts.map(grouped), percent(answers.uses[plan.machines.length + resource].share)];
}

/** @type {(scene: Scene, row: number) => import("./dom.js").Tip} */
export function rowTip(scene, row) {
  const { plan, clock, schedule, answers } = scene;
  const title = rowsOf(plan)[row].name + (row === answers.bottleneck ? ", the bottleneck" : "");
  if (row >= plan.machines.length) {
    const figures = resourceFigures(scene, row - plan.machines.length);
    return { title, lines: figures.map((text, index) => [RESOURCE_FIGURES[index], text]) };
  }
  const { work, setups, idle, closed, share } = answers.uses[row];
  const { unlimited, batch } = plan.machines[row];
  return {
    title,
    lines: [
      ["Operations", grouped(schedule.rows[row].length)],
      ["Most at once", unlimited && grouped(schedule.lanes[row])],
      ["Holds", batch !== undefined && grouped(batch)],
      ["Work", clock.duration(work)],
      ["Setups", setups > 0n && clock.duration(setups)],
      ["Idle", clock.duration(idle)],
      ["Closed", closed > 0n && clock.duration(closed)],
      ["Load", percent(share)],
    ],
  };
}

/** @type {(scene: Scene, period: Span) => string} */
function periodName({ clock }, [start, end]) {
  const first = clock.dayAndTime(start, false)?.[0] ?? clock.number(BigInt(start));
  const last = clock.dayAndTime(end, true)?.[0] ?? clock.amount(BigInt(end));
  return first === last ? first : `${first} to ${last}`;
}

/** A column for each period, as high as the row is busy in it.
 * @type {(scene: Scene, row: number, onOpen: (row: number, ticks: Span) => void) => SVGElement} */
function periodChart(scene, row, onOpen) {
  const { periods, uses } = scene.answers;
  const { byPeriod } = uses[row];
  /** @type {(name: string, height: (share: number) => number) => SVGElement} */
  const columns = (name, height) => {
    const each = byPeriod.map((share, at) => (share === null ? "" : `M${at} 1v${-height(share)}h.88V1z`));
    return svg("path", { class: name, d: each.join("") });
  };
  const label = byPeriod.map((share) => (share === null ? "closed" : percent(share))).join(", ");
  const chart = svg(
    "svg",
    {
      class: "periods",
      viewBox: `0 0 ${periods.length} 1`,
      preserveAspectRatio: "none",
      role: "img",
      "aria-label": label,
    },
    columns("open", () => 1),
    columns("busy", (share) => (share < FULL_SHARE ? share : 0)),
    columns("full", (share) => (share < FULL_SHARE ? 0 : Math.min(1, share))),
  );
  /** @type {(event: MouseEvent) => number} */
  const pointed = ({ clientX }) => {
    const { left, width } = chart.getBoundingClientRect();
    return clamp(Math.floor(((clientX - left) / width) * periods.length), 0, periods.length - 1);
  };
  chart.addEventListener("click", (event) => onOpen(row, periods[pointed(event)]));
  chart.addEventListener("pointerleave", () => showTip(null));
  chart.addEventListener("pointermove", (event) => {
    const share = byPeriod[pointed(event)];
    const title = periodName(scene, periods[pointed(event)]);
    showTip({ title, lines: [["Load", share === null ? "closed" : percent(share)]] }, event);
  });
  return chart;
}

/** The bottleneck first, and then the busiest.
 * @type {(scene: Scene, onOpen: (row: number, ticks: Span) => void) => void} */
export function showUsage(scene, onOpen) {
  const { plan, clock, answers } = scene;
  const { uses, periods, bottleneck } = answers;
  const names = rowsOf(plan).map(({ name }) => name);
  const order = [...uses.keys()].sort(
    (one, other) => Number(other === bottleneck) - Number(one === bottleneck) || uses[other].share - uses[one].share,
  );
  const isDaily = periods.every(([start, end]) => end - start <= clock.ticksIn(24));
  const isWeekly = periods.every(([start, end]) => end - start <= clock.ticksIn(7 * 24));
  const hasSetups = uses.some(({ setups }) => setups > 0n);
  const hasLateness = uses.some(({ lateness }) => lateness > 0n);
  const header = [
    ...["Name", "Load", isDaily ? "By day" : isWeekly ? "By week" : "Over time", "Work"],
    ...(hasSetups ? ["Setups"] : []),
    "Idle",
    ...(hasLateness ? ["Lateness through it"] : []),
  ];
  listing("usage-table", header, order, (row) => {
    const { share, work, setups, idle, lateness } = uses[row];
    const badge = row === bottleneck ? [" ", html("span", { class: "badge bottleneck" }, "bottleneck")] : [];
    const amounts = [work, ...(hasSetups ? [setups] : []), idle, ...(hasLateness ? [lateness] : [])];
    return [
      html(
        "span",
        {},
        linkButton(names[row], () => onOpen(row, plan.span)),
        ...badge,
      ),
      percent(share),
      periods.length > 0 ? periodChart(scene, row, onOpen) : "",
      ...amounts.map((ticks) => clock.amount(ticks)),
    ];
  });
  const range = periods.length > 0 ? periodName(scene, [periods[0][0], periods[periods.length - 1][1]]) : "";
  byId("usage-range").textContent = range && `The columns cover ${range}; dark ones are full.`;
  byId("summary").textContent = answers.summary.slice(1).join(" ");

  const resources = order.filter((row) => row >= plan.machines.length);
  byId("resources").hidden = resources.length === 0;
  listing("resource-table", ["Name", ...RESOURCE_FIGURES], resources, (row) => [
    names[row],
    ...resourceFigures(scene, row - plan.machines.length),
  ]);
}
