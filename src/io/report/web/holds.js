// Who holds each resource when.

/** @typedef {import("./plan.js").Hold} Hold */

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

/** @type {WeakMap<Hold[], number>} */
const peaks = new WeakMap();

/** The most that is held at once.
 * @type {(holds: Hold[]) => number} */
export function peakOf(holds) {
  if (!peaks.has(holds))
    sweep(holds, (_from, _to, _active, held) => peaks.set(holds, Math.max(peaks.get(holds) ?? 0, held)));
  return peaks.get(holds) ?? 0;
}
