// Ticks as people read them. What is shown as a figure is a bigint; only places on the screen are floats.
import { grouped } from "./dom.js";

/** @typedef {{seconds: number | null, ticks: number, origin: number | null}} ClockData */
/** @typedef {{at: number, label: string, context: string}} Mark A mark on an axis; `context` is its day or year. */

const [SECOND, MINUTE, HOUR, DAY] = [1e3, 6e4, 36e5, 864e5];
const UNITS = /** @type {const} */ ([
  [DAY, "d"],
  [HOUR, "h"],
  [MINUTE, "min"],
  [SECOND, "s"],
]);
const DATE_STEPS = [
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500],
  ...[SECOND, MINUTE].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((count) => count * unit)),
  ...[1, 2, 3, 6, 12, 24, 48, 168, 336].map((count) => count * HOUR),
];
const FIRST_MONDAY = 4 * DAY;
/** The start of the year 1 and of the year 10000. Times outside are shown as numbers. */
const [FIRST_DATE, LAST_DATE] = [-62135596800000, 253402300800000];

/** The least of 1, 2 or 5 times a power of ten that is at least `least`.
 * @type {(least: number) => number} */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

/** @type {(low: number, high: number, step: number) => number[]} */
function multiples(low, high, step) {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

/** Marks at round numbers of units, at least `gap` ticks apart.
 * @type {(low: number, high: number, gap: number, ticksPerUnit: number) => Mark[]} */
export function numberMarks(low, high, gap, ticksPerUnit) {
  const step = roundStep(gap / ticksPerUnit);
  const digits = Math.min(20, Math.max(0, -Math.floor(Math.log10(step) + 1e-9)));
  const format = new Intl.NumberFormat("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits });
  return multiples(low / ticksPerUnit, high / ticksPerUnit, step).map((value) => ({
    at: value * ticksPerUnit,
    label: format.format(value),
    context: "",
  }));
}

/** The plant's wall clock has no zone, so its dates are read as UTC.
 * @type {(time: number) => {weekday: string, day: number, month: string, year: string, clock: string}} */
function dateParts(time) {
  const date = new Date(time);
  const [weekday, day, month, year] = date.toUTCString().replace(",", "").split(" ");
  const clock = date.toISOString().slice(11, time % SECOND ? 23 : time % MINUTE ? 19 : 16);
  return { weekday, day: Number(day), month, year, clock };
}

export class Clock {
  /** @param {ClockData} data */
  constructor({ seconds, ticks, origin }) {
    this.ticks = ticks;
    this.unitLength = (seconds ?? 0) * SECOND;
    this.unit = UNITS.find(([length]) => length === this.unitLength)?.[1] ?? "";
    this.origin = seconds === null || origin === null ? null : origin * SECOND;
  }

  /** Ticks in units, with the digits that the terminal and the workbook show: exact where the decimals end, and
   * else enough to tell ticks apart.
   * @type {(ticks: bigint) => string} */
  number(ticks) {
    if (ticks < 0n) return `−${this.number(-ticks)}`;
    const perUnit = BigInt(this.ticks);
    const digits = (ticks * 10n ** 9n) % perUnit === 0n ? 9 : Math.max(2, String(perUnit).length);
    const scale = 10n ** BigInt(digits);
    const scaled = (ticks * scale + perUnit / 2n) / perUnit;
    return grouped(scaled / scale) + `.${String(scaled % scale).padStart(digits, "0")}`.replace(/\.?0*$/, "");
  }

  /** @type {(ticks: bigint) => string} */
  amount(ticks) {
    return `${this.number(ticks)} ${this.unit}`.trim();
  }

  /** An amount, and beside it the same in larger units if that is easier to picture.
   * @type {(ticks: bigint) => string} */
  duration(ticks) {
    const length = Math.round((Number(ticks) * this.unitLength) / this.ticks);
    const largest = UNITS.findIndex(([unit]) => length >= unit);
    if (largest < 0 || UNITS[largest][0] <= this.unitLength) return this.amount(ticks);
    const [[big, bigName], [small, smallName]] = UNITS.slice(largest);
    const rest = Math.floor((length % big) / small);
    return `${this.amount(ticks)} (${grouped(Math.floor(length / big))} ${bigName}${rest ? ` ${rest} ${smallName}` : ""})`;
  }

  /** Milliseconds since 1970, if the tick has a date.
   * @type {(tick: number) => number | null} */
  wallTime(tick) {
    const time = (this.origin ?? NaN) + Math.round(tick * (this.unitLength / this.ticks));
    return time >= FIRST_DATE && time < LAST_DATE ? time : null;
  }

  /** A tick's day and time, if it has a date. An end at midnight belongs to the day that it ends.
   * @type {(tick: number | bigint, isEnd: boolean) => [day: string, time: string] | null} */
  dayAndTime(tick, isEnd) {
    const time = this.wallTime(Number(tick));
    if (time === null) return null;
    const endsDay = isEnd && time % DAY === 0 && time > FIRST_DATE;
    const { weekday, day, month, year, clock } = dateParts(endsDay ? time - DAY : time);
    return [`${weekday} ${day} ${month} ${year}`, endsDay ? "24:00" : clock];
  }

  /** When something starts.
   * @type {(tick: number | bigint) => string} */
  moment(tick) {
    return this.dayAndTime(tick, false)?.join(", ") ?? this.amount(BigInt(tick));
  }

  /** When something ends or is due.
   * @type {(tick: number | bigint) => string} */
  ending(tick) {
    return this.dayAndTime(tick, true)?.join(", ") ?? this.amount(BigInt(tick));
  }

  /** The ticks in so many hours, or 0 without a unit.
   * @type {(hours: number) => number} */
  ticksIn(hours) {
    return this.unitLength && (hours * HOUR * this.ticks) / this.unitLength;
  }

  /** The day that holds a tick: by the wall clock, or else counted from tick 0. Null without a unit.
   * @type {(tick: number) => [number, number] | null} */
  dayAround(tick) {
    if (this.unitLength === 0) return null;
    const length = this.ticksIn(24);
    const offset = this.ticksIn(((this.origin ?? 0) % DAY) / HOUR);
    const day = Math.floor((tick + offset) / length);
    return [Math.ceil(day * length - offset), Math.ceil((day + 1) * length - offset)];
  }

  /** Marks for a time axis, at least `gap` ticks apart. `resumption` moves a tick out of hours that are folded.
   * @type {(low: number, high: number, gap: number, resumption?: (tick: number) => number) => Mark[]} */
  marks(low, high, gap, resumption) {
    const from = this.wallTime(low);
    const to = this.wallTime(high);
    if (from === null || to === null) {
      const all = numberMarks(low, high, Math.max(gap, 1), this.ticks);
      return all.filter(({ at }) => !resumption || resumption(at) === at);
    }
    const tickLength = this.unitLength / this.ticks;
    const least = Math.max(gap, 1) * tickLength;
    // A folded day has no room for more than its name once marks are this far apart.
    const step = DATE_STEPS.find((length) => length >= (resumption && least > 4 * HOUR ? Math.max(least, DAY) : least));
    const times = step
      ? multiples(from - FIRST_MONDAY, to - FIRST_MONDAY, step).map((time) => time + FIRST_MONDAY)
      : monthStarts(from, to, least);
    const ticks = times.map((time) => (time - (this.origin ?? 0)) / tickLength);
    if (resumption && resumption(low) > low) ticks.unshift(low);
    const settled = new Set(resumption ? ticks.map(resumption).filter((at) => at <= high) : ticks);
    return [...settled].map((at) => {
      const { weekday, day, month, year, clock } = dateParts(this.wallTime(at) ?? to);
      if (!step) return { at, label: month, context: year };
      if (step >= DAY) return { at, label: `${weekday} ${day}`, context: `${month} ${year}` };
      return { at, label: clock, context: `${weekday} ${day} ${month}` };
    });
  }
}

/** @type {(from: number, to: number, least: number) => number[]} */
function monthStarts(from, to, least) {
  const months = least / (30 * DAY);
  const step = [1, 2, 3, 6, 12].find((count) => count >= months) ?? 12 * roundStep(months / 12);
  const [first, last] = [from - 1, to].map(
    (time) => new Date(time).getUTCFullYear() * 12 + new Date(time).getUTCMonth(),
  );
  return multiples(first + 1, last, step).map((month) => Date.UTC(1970, month - 1970 * 12));
}
