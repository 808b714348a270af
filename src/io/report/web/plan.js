// The plant and its schedules, as front.rs, plant.rs and packed.rs write them.

/** @typedef {[number, number]} Span */
/** @typedef {{name: string, shifts: [number, Span[]] | null, overtime: Span[], downtime: Span[]}} Calendar */
/** @typedef {Calendar & {ready: number | null}} Machine */
/** @typedef {Calendar & {capacity: number}} Resource */
/** @typedef {{duration: number, name?: string, family?: string, lag?: number, fixed?: boolean,
 *   deadline?: number, after?: number[]}} Operation */
/** @typedef {{name: string, release: number, weight: number, due?: number, agent?: string, operations: Operation[]}} Job */
/** @typedef {{title: string, facts: string[], warnings: string[], searched: boolean,
 *   clock: import("./clock.js").ClockData,
 *   objectives: import("./plot.js").ObjectiveData[], points: string[][], picked: number, knee: number,
 *   now: number, span: Span, blocking: boolean, machines: Machine[], resources: Resource[], jobs: Job[]}} Plan */
/** @typedef {{job: number, step: number, machine: number, start: bigint, end: bigint, work: bigint,
 *   from: number, to: number, heldTo: number, setup: {from: number, to: number, work: bigint} | null,
 *   holds: Hold[]}} Bar
 * One placed operation. `from` and `to` are its start and end as floats. */
/** @typedef {{bar: Bar, resource: number, amount: number, from: number, to: number, work: bigint,
 *   isSetup: boolean}} Hold
 * What an operation or its setup takes of a resource. */
/** @typedef {{routes: Bar[][], rows: Bar[][], holds: Hold[][], lateness: (bigint | null)[]}} Schedule
 * The bars by job and by machine, the holds by resource, and each job's completion less its due date. */

const [OTHER_WORK, PAUSED, SET_UP, FLAGS] = [1, 2, 4, 8];

/** @type {(text: string) => () => bigint} */
function numbers(text) {
  let at = 0;
  return () => {
    let value = 0n;
    for (let shift = 0n, digit = 32; digit >= 32; shift += 5n) {
      digit = text.charCodeAt(at++) - 63;
      value |= BigInt(digit & 31) << shift;
    }
    return value & 1n ? ~(value >> 1n) : value >> 1n;
  };
}

/** @type {(plan: Plan, packed: string) => Schedule} */
export function unpack(plan, packed) {
  const next = numbers(packed);
  /** @type {Bar[][]} */
  const rows = plan.machines.map(() => []);
  /** @type {Hold[][]} */
  const holds = plan.resources.map(() => []);
  /** @type {(bar: Bar, span: {from: number, to: number, work: bigint}) => void} */
  const readHolds = (bar, span) => {
    for (let count = holds.length > 0 ? next() : 0n; count > 0n; count--) {
      const resource = Number(next());
      const hold = {
        bar,
        resource,
        amount: Number(next()),
        from: span.from,
        to: span.to,
        work: span.work,
        isSetup: span !== bar,
      };
      bar.holds.push(hold);
      holds[resource].push(hold);
    }
  };
  const routes = plan.jobs.map(({ operations, release }, job) => {
    let end = BigInt(Math.max(release, plan.now));
    return operations.map((operation, step) => {
      const head = Number(next());
      const [machine, start] = [Math.floor(head / FLAGS), end + next()];
      const work = BigInt(operation.duration) + (head & OTHER_WORK ? next() : 0n);
      end = start + work + (head & PAUSED ? next() : 0n);
      /** @type {Bar} */
      const bar = {
        job,
        step,
        machine,
        start,
        end,
        work,
        from: Number(start),
        to: Number(end),
        heldTo: Number(end),
        setup: null,
        holds: [],
      };
      if (head & SET_UP) {
        const [setupEnd, setupWork, pause] = [start - next(), next(), next()];
        bar.setup = { from: Number(setupEnd - setupWork - pause), to: Number(setupEnd), work: setupWork };
      }
      readHolds(bar, bar);
      if (bar.setup) readHolds(bar, bar.setup);
      rows[machine].push(bar);
      return bar;
    });
  });
  for (const bars of rows) bars.sort((one, other) => one.from - other.from || one.to - other.to);
  for (const bar of plan.blocking ? routes.flat() : []) {
    const [following, { operations }] = [routes[bar.job][bar.step + 1], plan.jobs[bar.job]];
    if (following && !operations[following.step].fixed) bar.heldTo = following.from - (operations[bar.step].lag ?? 0);
  }
  const lateness = plan.jobs.map(({ due }, job) => (due === undefined ? null : completion(routes[job]) - BigInt(due)));
  return { routes, rows, holds, lateness };
}

/** @type {(route: Bar[]) => bigint} */
export const completion = (route) => route[route.length - 1].end;

/** @type {(schedule: Schedule, job: number) => boolean} */
export const isLate = (schedule, job) => (schedule.lateness[job] ?? 0n) > 0n;

/** The ticks by which an operation ends after its deadline.
 * @type {(plan: Plan, bar: Bar) => bigint} */
export function overrun(plan, bar) {
  const { deadline } = plan.jobs[bar.job].operations[bar.step];
  return deadline === undefined || bar.end <= deadline ? 0n : bar.end - BigInt(deadline);
}

/** The chart has a row for each machine, and then for each resource.
 * @type {(plan: Plan) => number} */
export const rowCount = (plan) => plan.machines.length + plan.resources.length;

/** @typedef {{part: number, job: number, step: number}} Link A step of a job waits for a part. */
/** Where a job waits for its parts, and where its assemblies wait for it.
 * @type {(plan: Plan, followed: number) => Link[]} */
export const linksOf = (plan, followed) =>
  plan.jobs.flatMap(({ operations }, job) =>
    operations.flatMap(({ after = [] }, step) =>
      after.filter((part) => job === followed || part === followed).map((part) => ({ part, job, step })),
    ),
  );

/** @type {(spans: Span[]) => Span[]} */
function merged(spans) {
  /** @type {Span[]} */
  const apart = [];
  for (const [start, end] of spans.filter(([start, end]) => start < end).sort((one, other) => one[0] - other[0])) {
    const last = apart[apart.length - 1];
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else apart.push([start, end]);
  }
  return apart;
}

/** What is left of `span` outside `cuts`, which are sorted and apart.
 * @type {(span: Span, cuts: Span[]) => Span[]} */
function without([start, end], cuts) {
  /** @type {Span[]} */
  const left = [];
  for (const [from, to] of cuts.filter(([from, to]) => to > start && from < end)) {
    left.push([start, from]);
    start = to;
  }
  return [...left, [start, end]];
}

/** The spans of one period that are off shift.
 * @type {(calendar: Calendar) => Span[]} */
function breaks({ shifts }) {
  if (!shifts) return [];
  const [period, open] = shifts;
  /** @type {(span: Span) => Span[]} */
  const halves = ([start, end]) => [
    [start, Math.min(end, period)],
    [0, end - period],
  ];
  const edges = [0, ...merged(open.flatMap(halves)).flat(), period];
  return merged(edges.flatMap((edge, index) => (index % 2 ? [] : [/** @type {Span} */ ([edge, edges[index + 1]])])));
}

/** When it is closed between `low` and `high`. Shifts count only if at most `most` breaks fall in there.
 * @type {(calendar: Calendar, low: number, high: number, most: number) => Span[]} */
export function closedSpans(calendar, low, high, most) {
  const spans = calendar.downtime.filter(([start, end]) => end > low && start < high);
  const [period, gaps] = [calendar.shifts?.[0] ?? 1, breaks(calendar)];
  const overtime = merged(calendar.overtime);
  if (gaps.length > 0 && ((high - low) / period) * gaps.length <= most) {
    for (let cycle = 0; cycle <= (high - low) / period + 1; cycle++) {
      const base = (Math.floor(low / period) + cycle) * period;
      for (const [start, end] of gaps) spans.push(...without([base + start, base + end], overtime));
    }
  }
  return merged(spans);
}
