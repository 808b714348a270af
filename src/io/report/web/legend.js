// The ways to colour the bars, and the legend of the marks that a schedule has.
import { html } from "./dom.js";
import { COLOURS, PALETTE, block, breachSign, movedSign, swatch } from "./ink.js";
import { isLate, rowsOf } from "./plan.js";

/** @typedef {import("./plan.js").Bar} Bar */
/** @typedef {import("./scene.js").Scene} Scene */
/** @typedef {{name: string, colour: (bar: Bar) => string, key: [string, string][]}} Colouring */

const [MOVED_FILL, NOW_ON_TIME_FILL] = ["#c9a8e8", "#7fd0b4"];

/** A colouring by the group that a bar is in, if there are groups.
 * @type {(scene: Scene, name: string, groupOf: (bar: Bar) => string | undefined) => Colouring[]} */
function byGroup({ schedule }, name, groupOf) {
  const groups = [...new Set(schedule.bars.flatMap((bar) => groupOf(bar) ?? []))];
  const colours = new Map(groups.map((group, index) => [group, PALETTE[index % PALETTE.length]]));
  /** @type {(bar: Bar) => string} */
  const colour = (bar) => colours.get(groupOf(bar) ?? "") ?? COLOURS.none;
  return groups.length === 0 ? [] : [{ name, colour, key: groups.length <= PALETTE.length ? [...colours] : [] }];
}

/** Those that the plant has a use for. They follow the scene from schedule to schedule.
 * @type {(scene: Scene) => Colouring[]} */
export function colouringsOf(scene) {
  const { jobs } = scene.plan;
  /** @type {Colouring} */
  const byLateness = {
    name: "lateness",
    colour: (bar) => (isLate(scene.schedule, bar.job) ? COLOURS.late : COLOURS.onTime),
    key: [["on time", COLOURS.onTime]],
  };
  /** @type {Colouring} */
  const byChange = {
    name: "change",
    colour: ({ job, isMoved }) => {
      if (scene.schedule.nowLate.has(job)) return COLOURS.late;
      return scene.schedule.nowOnTime.has(job) ? NOW_ON_TIME_FILL : isMoved ? MOVED_FILL : COLOURS.none;
    },
    key: [
      ["now late", COLOURS.late],
      ["now on time", NOW_ON_TIME_FILL],
      ["only moved", MOVED_FILL],
    ],
  };
  return [
    ...(jobs.some((job) => job.due !== undefined) ? [byLateness] : []),
    { name: "job", colour: (bar) => PALETTE[bar.job % PALETTE.length], key: [] },
    ...byGroup(scene, "family", (bar) => bar.facts.family),
    ...byGroup(scene, "agent", (bar) => jobs[bar.job].agent),
    ...(scene.schedule.bars.some((bar) => bar.facts.planned) ? [byChange] : []),
  ];
}

/** @type {(scene: Scene, colouring: Colouring) => HTMLElement[]} */
export function legendOf({ plan, schedule }, colouring) {
  const { bars, breaches } = schedule;
  /** @type {(colour: string, y: number, height: number) => HTMLElement} */
  const stripe = (colour, y, height) => swatch("white", (pen) => block(pen, colour, [0, 20], [y, height]));
  const lots = swatch(COLOURS.onTime, (pen) => [4, 9, 14].forEach((x) => block(pen, COLOURS.ink, [x, 1], [8, 4])));
  const lateFill = colouring.name === "lateness" ? COLOURS.late : "white";
  const closes = rowsOf(plan).some(({ shifts, ready }) => shifts || (ready ?? plan.now) > plan.now);
  /** @type {[boolean, string, HTMLElement][]} */
  const marks = [
    [plan.jobs.some((job) => job.due !== undefined), "late", swatch(lateFill, "late")],
    [bars.some((bar) => bar.setup), "setup", stripe(COLOURS.setup, 3, 6)],
    [closes, "closed", swatch("white", "closed")],
    [rowsOf(plan).some(({ downtime }) => downtime.length > 0), "down", swatch("white", "down")],
    [bars.some((bar) => bar.facts.fixed), "fixed", swatch(COLOURS.fixed, "fixed")],
    [bars.some((bar) => bar.facts.frozen), "frozen", swatch("white", "frozen")],
    [schedule.moved.length > 0, "moved", swatch("white", (pen) => movedSign(pen, 0, 12, 8))],
    [schedule.loads.length > 0, "load, as high as it is full", stripe(COLOURS.onTime, 5, 7)],
    [bars.some((bar) => bar.facts.lots), "transfer lots", lots],
    [breaches.some(({ kind }) => kind === "deadline"), "past its deadline", stripe(COLOURS.breach, 0, 4)],
    [breaches.some(({ kind }) => kind !== "deadline"), "breach", swatch("white", (pen) => breachSign(pen, 10, 6))],
    [plan.blocking, "done, but holding the machine", stripe(PALETTE[0], 8, 4)],
  ];
  return [
    ...colouring.key.map(([name, colour]) => html("span", {}, swatch(colour), name)),
    ...marks.flatMap(([occurs, name, sample]) => (occurs ? [html("span", {}, sample, name)] : [])),
  ];
}
