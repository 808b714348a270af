// When machines and resources are closed. Lists of spans are sorted and apart, unless they come from the plant.

/** @typedef {[number, number]} Span */
/** @typedef {{name: string, shifts: [number, Span[]] | null, overtime: Span[], downtime: Span[],
 *   ready?: number | null}} Calendar */
/** @typedef {{off: Span[], down: Span[], unready: Span[], closed: Span[]}} Hours `closed` joins the other three. */

/** @type {(spans: Span[]) => Span[]} */
export function merged(spans) {
  /** @type {Span[]} */
  const apart = [];
  for (const [start, end] of spans.filter(([start, end]) => start < end).sort((one, other) => one[0] - other[0])) {
    const last = apart[apart.length - 1];
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else apart.push([start, end]);
  }
  return apart;
}

/** How many items at the head of a sorted list pass the test.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => boolean} passes */
export function leading(items, passes) {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The parts of `spans` that lie inside a span.
 * @type {(spans: Span[], span: Span) => Span[]} */
export function within(spans, [low, high]) {
  if (low >= high) return [];
  const first = leading(spans, ([, end]) => end <= low);
  const end = leading(spans, ([start]) => start < high);
  return spans.slice(first, end).map(([start, end]) => [Math.max(start, low), Math.min(end, high)]);
}

/** What is left of a span outside `cuts`.
 * @type {(span: Span, cuts: Span[]) => Span[]} */
export function without([start, end], cuts) {
  /** @type {Span[]} */
  const left = [];
  for (const [from, to] of [...within(cuts, [start, end]), [end, end]]) {
    if (start < from) left.push([start, from]);
    start = to;
  }
  return left;
}

/** @type {(spans: Span[]) => number} */
export const totalLength = (spans) => spans.reduce((sum, [start, end]) => sum + end - start, 0);

/** @type {WeakMap<Calendar, {gaps: Span[], overtime: Span[], downtime: Span[]}>} */
const tidied = new WeakMap();

/** A calendar's lists, sorted and apart. `gaps` are the spans of one period that are off shift.
 * @param {Calendar} calendar */
function tidy(calendar) {
  let lists = tidied.get(calendar);
  if (!lists) {
    const [period, open] = calendar.shifts ?? [0, []];
    /** @type {(span: Span) => Span[]} A shift may run past the period's end. */
    const halves = ([start, end]) => [
      [start, Math.min(end, period)],
      [0, end - period],
    ];
    const gaps = without([0, period], merged(open.flatMap(halves)));
    lists = { gaps, overtime: merged(calendar.overtime), downtime: merged(calendar.downtime) };
    tidied.set(calendar, lists);
  }
  return lists;
}

/** When it is off shift within a span; never, if more than `most` breaks fall in there.
 * @type {(calendar: Calendar, span: Span, most: number) => Span[]} */
export function offShift(calendar, [low, high], most) {
  const { gaps, overtime } = tidy(calendar);
  const period = calendar.shifts?.[0] ?? 1;
  if (gaps.length === 0 || ((high - low) / period) * gaps.length > most) return [];
  /** @type {Span[]} */
  const spans = [];
  for (let cycle = 0; cycle <= (high - low) / period + 1; cycle++) {
    const base = (Math.floor(low / period) + cycle) * period;
    for (const [start, end] of within(gaps, [low - base, high - base])) {
      spans.push(...without([base + start, base + end], overtime));
    }
  }
  return merged(spans);
}

/** Why and when it is closed within a span. `most` is that of `offShift`.
 * @type {(calendar: Calendar, now: number, span: Span, most: number) => Hours} */
export function hoursOf(calendar, now, span, most) {
  const down = within(tidy(calendar).downtime, span);
  const off = offShift(calendar, span, most).flatMap((each) => without(each, down));
  const shut = merged([...off, ...down]);
  const unready = within(merged([[now, calendar.ready ?? now]]), span).flatMap((each) => without(each, shut));
  return { off, down, unready, closed: merged([...shut, ...unready]) };
}
