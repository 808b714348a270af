// The chart's time, in which the closed hours that all machines share are folded to a narrow strip.
import { hoursOf, leading, merged, offShift, totalLength, within, without } from "./calendar.js";

/** @typedef {import("./calendar.js").Span} Span */

/** With more breaks than this in a plan, none could be seen, and none is folded. */
const MOST_FOLDS = 5000;
/** A fold is this share of the mean stretch of work: wide enough to be seen, and too narrow to be taken for a night. */
const FOLD_SHARE = 1 / 14;

export class Timeline {
  /**
   * @param {Span[]} folds
   * @param {number} width The ticks that each is shortened to.
   */
  constructor(folds = [], width = 0) {
    this.folds = folds;
    this.width = width;
    let saved = 0;
    /** Where each fold starts, in folded ticks. */
    this.starts = folds.map(([start, end]) => {
      const at = start - saved;
      saved += end - start - width;
      return at;
    });
  }

  /** @type {(tick: number) => number} */
  fold(tick) {
    const index = leading(this.folds, (fold) => fold[0] <= tick) - 1;
    if (index < 0) return tick;
    const [start, end] = this.folds[index];
    return this.starts[index] + (tick < end ? (this.width * (tick - start)) / (end - start) : this.width + tick - end);
  }

  /** @type {(at: number) => number} */
  unfold(at) {
    const index = leading(this.starts, (start) => start <= at) - 1;
    if (index < 0) return at;
    const [start, end] = this.folds[index];
    const past = at - this.starts[index];
    return past < this.width ? start + (past * (end - start)) / this.width : end + past - this.width;
  }

  /** The tick itself, or the end of the fold that it lies in.
   * @type {(tick: number) => number} */
  resumption(tick) {
    const fold = this.folds[leading(this.folds, ([start]) => start <= tick) - 1];
    return fold && tick < fold[1] ? fold[1] : tick;
  }
}

/** When all of the plant's own machines are closed. Downtime counts where several share it, as on a holiday.
 * @type {(plan: import("./plan.js").Plan) => Span[]} */
function sharedClosedHours({ machines, now, span }) {
  const own = machines.filter(({ unlimited }) => !unlimited);
  let shared = [span];
  for (const machine of own.length > 0 ? own : machines) {
    if (shared.length === 0) break;
    const off = offShift(machine, span, MOST_FOLDS);
    const closed = own.length > 1 ? merged([...off, ...hoursOf(machine, now, span, 0).down]) : off;
    shared = shared.flatMap((each) => within(closed, each));
  }
  return shared;
}

/** Fixed work is taken as told, so what of it starts or ends in closed hours stays at full length.
 * @type {(plan: import("./plan.js").Plan, schedule: import("./plan.js").Schedule) => Timeline} */
export function foldedTimeline(plan, schedule) {
  const shared = sharedClosedHours(plan);
  const told = schedule.bars.filter(({ facts }) => facts.fixed);
  const worked = told.flatMap(({ from, to }) =>
    within(shared, [from, to]).filter(([start, end]) => start === from || end === to),
  );
  const kept = merged(worked);
  const closed = shared.flatMap((span) => without(span, kept));
  const width = (FOLD_SHARE * (totalLength([plan.span]) - totalLength(closed))) / (closed.length + 1);
  // A lunch break would gain little.
  const folds = closed.filter(([start, end]) => width > 0 && end - start > 3 * width);
  return new Timeline(folds, width);
}
