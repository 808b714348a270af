// The plant and its schedules, as front.rs, plant.rs and packed.rs write them.
import { hoursOf, merged, within, without } from "./calendar.js";

/** @typedef {import("./calendar.js").Span} Span */
/** @typedef {import("./calendar.js").Calendar} Calendar */
/** @typedef {Calendar & {unlimited?: boolean, batch?: number}} Machine */
/** @typedef {Calendar & {capacity: number}} Resource */
/** @typedef {{duration: number, name?: string, id?: string, family?: string, lag?: number, fixed?: boolean,
 *   deadline?: number, after?: number[], lots?: number, maxWait?: number, size?: number,
 *   planned?: [machine: number, start: number], frozen?: boolean}} Operation */
/** @typedef {{name: string, release: number, weight: number, due?: number, agent?: string, operations: Operation[]}} Job */
/** @typedef {{title: string, facts: string[], warnings: string[], command: string | null, searched: boolean,
 *   proven: boolean, bounds: string[], words: string[], clock: import("./clock.js").ClockData,
 *   objectives: import("./plot.js").ObjectiveData[], points: string[][], picked: number, knee: number,
 *   now: number, span: Span, blocking: boolean, machines: Machine[], resources: Resource[], jobs: Job[]}} Plan */
/** @typedef {{job: number, step: number, facts: Operation, machine: number, start: bigint, end: bigint, work: bigint,
 *   from: number, to: number, heldTo: number, setup: {from: number, to: number, work: bigint} | null,
 *   holds: Hold[], load: Load | null, level: number, breaches: Breach[], isMoved: boolean}} Bar
 * One placed operation. `from` and `to` are its start and end as floats. `level` is its lane on an unlimited machine,
 * and in a load the size of the members before it. */
/** @typedef {{bar: Bar, resource: number, amount: number, from: number, to: number, work: bigint,
 *   isSetup: boolean}} Hold
 * What an operation or its setup takes of a resource. */
/** @typedef {{number: number, size: number, capacity: number, work: bigint, members: Bar[]}} Load */
/** @typedef {{bar: Bar, kind: "deadline" | "wait" | "changeover", amount: bigint, text: string}} Breach */
/** @typedef {{bars: Bar[], routes: Bar[][], rows: Bar[][], lanes: number[], holds: Hold[][],
 *   lateness: (bigint | null)[], loads: Load[], breaches: Breach[], moved: Bar[], nowLate: Set<number>,
 *   nowOnTime: Set<number>}} Schedule
 * The bars in all, by job and by machine; the holds by resource; and each job's completion less its due date. */

const [OTHER_WORK, PAUSED, SET_UP, FLAGS] = [1, 2, 4, 8];
const BREACH_KINDS = /** @type {const} */ (["deadline", "wait", "changeover"]);

/** Reads what `Letters` in packed.rs spells. */
export class Numbers {
  /** @param {string} text */
  constructor(text) {
    this.text = text;
    this.at = 0;
  }

  big() {
    let value = 0n;
    for (let shift = 0n, digit = 32; digit >= 32; shift += 5n) {
      digit = this.text.charCodeAt(this.at++) - 63;
      value |= BigInt(digit & 31) << shift;
    }
    return value & 1n ? ~(value >> 1n) : value >> 1n;
  }

  small() {
    return Number(this.big());
  }

  /** @param {string[]} words */
  sentence(words) {
    return this.list(() => words[this.small()]).join(" ");
  }

  /** A count, and so many items.
   * @template T
   * @param {() => T} item */
  list(item) {
    return Array.from({ length: this.small() }, item);
  }
}

/** @type {(plan: Plan, next: Numbers, job: number) => Bar[]} */
function unpackRoute(plan, next, job) {
  const { operations, release } = plan.jobs[job];
  let end = BigInt(Math.max(release, plan.now));
  return operations.map((facts, step) => {
    const head = next.small();
    const start = end + next.big();
    const work = BigInt(facts.duration) + (head & OTHER_WORK ? next.big() : 0n);
    end = start + work + (head & PAUSED ? next.big() : 0n);
    /** @type {Bar} */
    const bar = {
      job,
      step,
      facts,
      machine: Math.floor(head / FLAGS),
      start,
      end,
      work,
      from: Number(start),
      to: Number(end),
      heldTo: Number(end),
      setup: null,
      holds: [],
      load: null,
      level: 0,
      breaches: [],
      isMoved: false,
    };
    if (head & SET_UP) {
      const setupEnd = start - next.big();
      const setupWork = next.big();
      bar.setup = { from: Number(setupEnd - setupWork - next.big()), to: Number(setupEnd), work: setupWork };
    }
    for (const span of plan.resources.length === 0 ? [] : bar.setup ? [bar, bar.setup] : [bar]) {
      const held = { bar, from: span.from, to: span.to, work: span.work, isSetup: span !== bar };
      bar.holds.push(...next.list(() => ({ resource: next.small(), amount: next.small(), ...held })));
    }
    return bar;
  });
}

/** @type {(plan: Plan, next: Numbers, bars: Bar[]) => Load} */
function unpackLoad(plan, next, bars) {
  const number = next.small();
  const members = next.list(() => bars[next.small()]);
  const load = { number, members, size: 0, work: 0n, capacity: plan.machines[members[0].machine].batch ?? 1 };
  for (const bar of members) {
    bar.load = load;
    bar.level = load.size;
    load.size += bar.facts.size ?? 1;
    if (bar.work > load.work) load.work = bar.work;
  }
  return load;
}

/** Gives each bar the first lane that is free, and says how many that takes.
 * @type {(bars: Bar[]) => number} */
function stack(bars) {
  /** @type {number[]} */
  const ends = [];
  for (const bar of bars) {
    const free = ends.findIndex((end) => end <= bar.from);
    bar.level = free < 0 ? ends.length : free;
    ends[bar.level] = bar.to;
  }
  return Math.max(1, ends.length);
}

/** @type {(plan: Plan, packed: string) => Schedule} */
export function unpack(plan, packed) {
  const next = new Numbers(packed);
  const routes = plan.jobs.map((_, job) => unpackRoute(plan, next, job));
  const bars = routes.flat();
  const loads = next.list(() => unpackLoad(plan, next, bars));
  const breaches = next.list(() => ({
    bar: bars[next.small()],
    kind: BREACH_KINDS[next.small()],
    amount: next.big(),
    text: next.sentence(plan.words),
  }));
  const moved = next.list(() => bars[next.small()]);
  const nowLate = new Set(next.list(() => next.small()));
  const nowOnTime = new Set(next.list(() => next.small()));
  for (const breach of breaches) breach.bar.breaches.push(breach);
  for (const bar of moved) bar.isMoved = true;

  /** @type {Bar[][]} */
  const rows = plan.machines.map(() => []);
  /** @type {Hold[][]} */
  const holds = plan.resources.map(() => []);
  for (const bar of bars) {
    rows[bar.machine].push(bar);
    for (const hold of bar.holds) holds[hold.resource].push(hold);
    const following = plan.blocking && routes[bar.job][bar.step + 1];
    if (following && !following.facts.fixed) bar.heldTo = following.from - (bar.facts.lag ?? 0);
  }
  for (const row of rows) row.sort((one, other) => one.from - other.from || one.to - other.to);
  const lanes = rows.map((row, machine) => (plan.machines[machine].unlimited ? stack(row) : 1));
  const lateness = plan.jobs.map(({ due }, job) => (due === undefined ? null : completion(routes[job]) - BigInt(due)));
  return { bars, routes, rows, lanes, holds, lateness, loads, breaches, moved, nowLate, nowOnTime };
}

/** @type {(route: Bar[]) => bigint} */
export const completion = (route) => route[route.length - 1].end;

/** @type {(schedule: Schedule, job: number) => boolean} */
export const isLate = (schedule, job) => (schedule.lateness[job] ?? 0n) > 0n;

/** A load is drawn and listed once, by its first member.
 * @type {(bar: Bar) => boolean} */
export const leads = (bar) => !bar.load || bar.load.members[0] === bar;

/** The ticks for which a bar stands still.
 * @type {(bar: Bar) => bigint} */
export const pauseOf = (bar) => bar.end - bar.start - (bar.load ?? bar).work;

/** The chart has a row for each machine, and then for each resource.
 * @type {(plan: Plan) => Calendar[]} */
export const rowsOf = (plan) => [...plan.machines, ...plan.resources];

/** The stretches within `span` in which an operation, or else its setup, is worked on. `most` is that of `offShift`.
 * @type {(plan: Plan, bar: Bar, ofSetup: boolean, span: Span, most: number) => Span[]} */
export function workedSpans(plan, bar, ofSetup, span, most) {
  const { from, to, work } = (ofSetup && bar.setup) || { ...bar, work: (bar.load ?? bar).work };
  const whole = within([[from, to]], span);
  if (to - from <= work || whole.length === 0) return whole;
  const held = bar.holds.filter(({ isSetup }) => isSetup === ofSetup).map(({ resource }) => plan.resources[resource]);
  const hours = [plan.machines[bar.machine], ...held].map((calendar) => hoursOf(calendar, plan.now, whole[0], most));
  const closed = merged(hours.flatMap(({ off, down }) => [...off, ...down]));
  // Fixed work is taken as told: it ran when it is said to have started and ended, open or not.
  const pauses = closed.filter(([start, end]) => !bar.facts.fixed || (start > from && end < to));
  return without(whole[0], pauses);
}

/** @typedef {{part: number, job: number, step: number}} Link A step of a job waits for a part. */
/** Where a job waits for its parts, and where its assemblies wait for it.
 * @type {(plan: Plan, followed: number) => Link[]} */
export const linksOf = (plan, followed) =>
  plan.jobs.flatMap(({ operations }, job) =>
    operations.flatMap(({ after = [] }, step) =>
      after.filter((part) => job === followed || part === followed).map((part) => ({ part, job, step })),
    ),
  );
