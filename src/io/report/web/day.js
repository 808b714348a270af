// The day of a machine or resource as a list: its work, setups, breaks and downtime, with their times.
import { hoursOf, merged, offShift, without } from "./calendar.js";
import { fullness, jobLink, stepName } from "./details.js";
import { byId, extent, html, listing, menu, withCommas } from "./dom.js";
import { leads, rowsOf, workedSpans } from "./plan.js";

/** @typedef {import("./calendar.js").Span} Span */
/** @typedef {import("./scene.js").Scene} Scene */
/** @typedef {import("./plan.js").Bar} Bar */
/** @typedef {{span: Span, what: string, bar?: Bar}} Entry */

/** Closed time within a day is a break up to this many hours, and beyond them the time between two shifts. */
const LONGEST_BREAK = 2;
/** With more breaks than this in a list, they are left out. */
const MOST_LISTED_BREAKS = 10000;

/** The operations and setups that a row does.
 * @type {(scene: Scene, row: number) => {bar: Bar, isSetup: boolean, from: number, to: number}[]} */
function dutiesOf({ plan, schedule }, row) {
  if (row >= plan.machines.length) return schedule.holds[row - plan.machines.length];
  return schedule.rows[row].flatMap((bar) => [
    ...(bar.setup ? [{ bar, isSetup: true, from: bar.setup.from, to: bar.setup.to }] : []),
    ...(leads(bar) ? [{ bar, isSetup: false, from: bar.from, to: bar.to }] : []),
  ]);
}

/** @type {(scene: Scene, row: number, day: Span) => Entry[]} */
function entriesOf(scene, row, day) {
  const { plan, clock } = scene;
  const isMachine = row < plan.machines.length;
  const duties = dutiesOf(scene, row).filter(({ from, to }) => from < day[1] && (to > day[0] || from >= day[0]));
  /** @type {Entry[]} */
  const work = duties.flatMap(({ bar, isSetup, from, to }) => {
    const kind = isSetup ? "Setup" : bar.load ? `Load ${bar.load.number}, ${fullness(bar.load)}` : "Work";
    const state = bar.facts.fixed ? "fixed" : bar.facts.frozen && "frozen";
    /** @type {Span[]} */
    const spans = from === to ? [[from, to]] : workedSpans(plan, bar, isSetup, day, MOST_LISTED_BREAKS);
    return spans.map((span) => ({
      span,
      bar,
      what: [kind, state, span[0] > from && "resumed"].filter(Boolean).join(", "),
    }));
  });
  const hours = hoursOf(rowsOf(plan)[row], plan.now, day, MOST_LISTED_BREAKS);
  const busy = merged(work.map(({ span }) => span));
  const taken = merged([...busy, ...hours.closed]);
  const paused = merged(
    duties.flatMap(({ from, to }) => without([Math.max(from, day[0]), Math.min(to, day[1])], taken)),
  );
  const blocking = isMachine ? scene.schedule.rows[row].filter((bar) => bar.heldTo > bar.to) : [];
  /** @type {Entry[]} */
  const held = blocking.flatMap((bar) =>
    without([Math.max(bar.to, day[0]), Math.min(bar.heldTo, day[1])], taken).map((span) => ({
      span,
      bar,
      what: "Held",
    })),
  );
  // Of the time before now, only the work is known.
  const idle = without(
    [Math.max(day[0], plan.now), day[1]],
    merged([...taken, ...paused, ...held.map(({ span }) => span)]),
  );
  /** @type {(span: Span) => boolean} */
  const isBreak = ([from, to]) => {
    const reach = clock.ticksIn(LONGEST_BREAK);
    const around = offShift(rowsOf(plan)[row], [to - reach - 1, from + reach + 1], MOST_LISTED_BREAKS);
    return around.some(([start, end]) => start <= from && end >= to && end - start <= reach);
  };
  /** @type {(spans: Span[], what: string) => Entry[]} */
  const named = (spans, what) => spans.map((span) => ({ span, what }));
  const off = hours.off.map((span) => ({ span, what: isBreak(span) ? "Break" : "Off shift" }));
  return [
    ...work,
    ...held,
    ...off.flatMap(({ span, what }) => named(without(span, busy), what)),
    ...named(hours.down, isMachine ? "Down" : "Away"),
    ...named(
      hours.unready.flatMap((span) => without(span, busy)),
      "Not yet ready",
    ),
    ...named(paused, isMachine ? "Paused for people or tools" : "Paused with its work"),
    ...named(idle, "Idle"),
  ].sort((one, other) => one.span[0] - other.span[0] || one.span[1] - other.span[1]);
}

export class Day {
  /**
   * @param {import("./gantt.js").Gantt} gantt
   * @param {(job: number) => void} onPick
   */
  constructor(gantt, onPick) {
    this.gantt = gantt;
    this.onPick = onPick;
    this.rowMenu = menu("day-row", gantt.rowLabels.names, 0);
    const span = () => gantt.scene.opened?.span ?? [0, 0];
    this.rowMenu.addEventListener("change", () => this.open(this.rowMenu.selectedIndex, span()[0]));
    byId("day-before").addEventListener("click", () => this.open(this.rowMenu.selectedIndex, span()[0] - 1));
    byId("day-after").addEventListener("click", () => this.open(this.rowMenu.selectedIndex, span()[1]));
    byId("day-close").addEventListener("click", () => this.show(null));
  }

  /** Lists the day that holds a tick. Without a unit there are no days, and it lists the whole schedule.
   * @type {(row: number, tick: number) => void} */
  open(row, tick) {
    const { clock, plan } = this.gantt.scene;
    this.show({ row, span: clock.dayAround(tick) ?? plan.span });
  }

  /** Lists the first day within `ticks` on which a row has work, and brings the list into sight.
   * @type {(row: number, ticks: Span) => void} */
  openWithin(row, [low, high]) {
    const duties = dutiesOf(this.gantt.scene, row).filter(({ from, to }) => to > low && from < high);
    this.open(row, duties.length > 0 ? Math.max(low, extent(duties.map(({ from }) => from))[0]) : (low + high) / 2);
    byId("day-title").scrollIntoView({ block: "nearest" });
  }

  /** @param {Scene["opened"]} opened */
  show(opened) {
    const { scene } = this.gantt;
    const { plan, clock } = scene;
    this.gantt.update({ opened });
    byId("day").hidden = !opened;
    if (!opened) return listing("day-table", [], [], () => []);
    const { row, span } = opened;
    const isMachine = row < plan.machines.length;
    const hasDays = clock.unit !== "";
    const date = clock.dayAndTime(span[0], false)?.[0] ?? `day ${Math.floor(span[0] / clock.ticksIn(24)) + 1}`;
    this.rowMenu.selectedIndex = row;
    byId("day-title").replaceChildren(html("bdi", {}, rowsOf(plan)[row].name), hasDays ? `, ${date}` : "");
    byId("day-before").hidden = byId("day-after").hidden = !hasDays;
    /** @type {(tick: number, isEnd: boolean) => string} */
    const time = (tick, isEnd) => clock.dayAndTime(tick, isEnd)?.[1] ?? clock.number(BigInt(tick));
    const header = ["Time", "What", "Length", "Job", "Step", isMachine ? "Family" : "Machine"];
    listing("day-table", header, entriesOf(scene, row, span), ({ span: [from, to], what, bar }) => {
      const members = bar?.load?.members ?? (bar ? [bar] : []);
      const links = withCommas(members.map(({ job }) => jobLink(scene, job, this.onPick)));
      return [
        html("span", { class: bar ? "whole" : "whole quiet" }, `${time(from, false)}–${time(to, to > from)}`),
        what,
        clock.duration(BigInt(to - from)),
        bar ? html("span", {}, ...links) : "",
        bar && members.length === 1 ? stepName(bar) : "",
        (isMachine ? bar?.facts.family : bar && plan.machines[bar.machine].name) ?? "",
      ];
    });
  }
}
