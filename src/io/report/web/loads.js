// Who holds each resource when, and how much of its time that takes.
import { extent } from "./dom.js";
import { closedSpans } from "./plan.js";

/** @typedef {import("./plan.js").Hold} Hold */

/** Shifts beyond this number are not counted out of a resource's time. */
const MOST_BREAKS = 100000;

/** Calls `visit` for each stretch in which the same holds are active, with the amount that they take together.
 * @type {(holds: Hold[], visit: (from: number, to: number, active: Set<Hold>, held: number) => void) => void} */
export function sweep(holds, visit) {
  const events = holds.flatMap((hold) => [
    { at: hold.from, hold, sign: 1 },
    { at: hold.to, hold, sign: -1 },
  ]);
  events.sort((one, other) => one.at - other.at || other.sign - one.sign);
  /** @type {Set<Hold>} */
  const active = new Set();
  let held = 0;
  events.forEach(({ at, hold, sign }, index) => {
    if (sign > 0) active.add(hold);
    else active.delete(hold);
    held += sign * hold.amount;
    if (active.size > 0 && events[index + 1].at > at) visit(at, events[index + 1].at, active, held);
  });
}

/** For each resource, the most that is held at once, and the share of its open time in the schedule that it works.
 * @type {(plan: import("./plan.js").Plan, schedule: import("./plan.js").Schedule) => {peak: number, share: number}[]} */
export function loads(plan, { routes, holds }) {
  if (plan.resources.length === 0) return [];
  const [low, high] = extent(routes.flat().flatMap((bar) => [(bar.setup ?? bar).from, bar.to]));
  return plan.resources.map((resource, index) => {
    const closed = closedSpans(resource, low, high, MOST_BREAKS);
    const open = closed.reduce(
      (left, [from, to]) => left - Math.max(0, Math.min(to, high) - Math.max(from, low)),
      high - low,
    );
    const worked = holds[index].reduce((sum, { amount, work }) => sum + amount * Number(work), 0);
    let peak = 0;
    sweep(holds[index], (_from, _to, _active, held) => (peak = Math.max(peak, held)));
    return { peak, share: open > 0 ? worked / (open * resource.capacity) : 0 };
  });
}

/** @type {(share: number) => string} */
export const percent = (share) => `${Math.round(100 * share)}%`;
