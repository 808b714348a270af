// What the core says of a schedule, as answers.rs packs it: why jobs are late, and how loaded each row is.
import { Numbers, rowsOf } from "./plan.js";

/** @typedef {import("./calendar.js").Span} Span */
/** @typedef {{work: bigint, setups: bigint, idle: bigint, closed: bigint, lateness: bigint, share: number,
 *   byPeriod: (number | null)[]}} Use
 * `share` and `byPeriod` are the shares of its open time that it is busy; null is a period in which it is closed. */
/** @typedef {{text: string, parts: {cause: string, ticks: bigint}[]}} Reason */
/** @typedef {{summary: string[], bottleneck: number | null, periods: Span[], uses: Use[],
 *   reasons: Map<number, Reason>}} Answers
 * `summary` has a line on the late jobs, and one on the bottleneck. */

/** @type {(next: Numbers) => Use} */
function unpackUse(next) {
  const [work, setups, idle, closed, lateness] = Array.from({ length: 5 }, () => next.big());
  const share = next.small() / 100;
  const byPeriod = next.list(() => next.small()).map((percent) => (percent < 0 ? null : percent / 100));
  return { work, setups, idle, closed, lateness, share, byPeriod };
}

/** @type {(plan: import("./plan.js").Plan, packed: string) => Answers} */
export function unpackAnswers(plan, packed) {
  const next = new Numbers(packed);
  const sentence = () => next.sentence(plan.words);
  const summary = next.list(sentence);
  const [bottleneck = null] = next.list(() => next.small());
  const periods = next.list(() => /** @type {Span} */ ([next.small(), next.small()]));
  const uses = rowsOf(plan).map(() => unpackUse(next));
  /** @type {() => [number, Reason]} */
  const reason = () => [
    next.small(),
    {
      text: sentence(),
      parts: next.list(() => ({ cause: sentence(), ticks: next.big() })),
    },
  ];
  return { summary, bottleneck, periods, uses, reasons: new Map(next.list(reason)) };
}
