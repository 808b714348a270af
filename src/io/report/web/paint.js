// Drawing the rows of the Gantt chart.
import { axisMarks } from "./axis.js";
import { hoursOf, totalLength, within, without } from "./calendar.js";
import { clamp, counted, percent } from "./dom.js";
import { paintGuides } from "./guides.js";
import { peakOf, sweep } from "./holds.js";
import { COLOURS, block, breachSign, movedSign, pixels, textWidth, texture } from "./ink.js";
import { isLate, leads, pauseOf, rowsOf, workedSpans } from "./plan.js";
import { inView, mostBreaks, opacity, place, slot, track } from "./scene.js";

/** @typedef {import("./plan.js").Bar} Bar */
/** @typedef {import("./calendar.js").Span} Span */
/** @typedef {import("./ink.js").Pen} Pen */
/** @typedef {import("./scene.js").Scene} Scene */

/** More holders of one resource are drawn as one block. */
const MOST_STACKED = 12;
/** The pixels that a label needs, that a cut name needs to be worth reading, and that a label may run across. */
const [LABEL_ROOM, CUT_NAME_ROOM, BRIDGED_PAUSE] = [12, 70, 12];
const LINE_HEIGHT = 12;

/** @type {(scene: Scene, bar: Bar) => string} */
const fillOf = (scene, bar) => (bar.facts.fixed ? COLOURS.fixed : scene.colour(bar));

/** @type {(pen: Pen, scene: Scene, row: number) => void} */
function paintHours(pen, scene, row) {
  const { plan, tops } = scene;
  const calendar = plan.machines[row] ?? plan.resources[row - plan.machines.length];
  const { off, down, unready } = hoursOf(calendar, plan.now, inView(scene), mostBreaks(scene));
  /** @type {Span} */
  const rowSpan = [tops[row], tops[row + 1] - tops[row]];
  for (const [from, to] of [...off, ...unready]) {
    if (place(scene, to) - place(scene, from) >= 0.5) block(pen, texture("closed"), pixels(scene, from, to), rowSpan);
  }
  for (const [from, to] of down) {
    const [x, width] = pixels(scene, from, to);
    block(pen, texture("down"), [x, Math.max(2, width)], rowSpan);
  }
}

/** What is held of a resource, stacked up to its capacity.
 * @type {(pen: Pen, scene: Scene, resource: number) => void} */
function paintResource(pen, scene, resource) {
  const row = scene.plan.machines.length + resource;
  const holds = scene.schedule.holds[resource];
  const [low, high] = inView(scene);
  const [top, height] = track(scene, row);
  const unit = height / Math.max(scene.plan.resources[resource].capacity, peakOf(holds));
  const visible = holds.filter(({ from, to }) => to >= low && from <= high);
  sweep(visible, (from, to, active, held) => {
    const across = pixels(scene, from, to);
    let y = top + height;
    if (active.size > MOST_STACKED) return block(pen, COLOURS.faint, across, [y - held * unit, held * unit]);
    for (const { bar, amount, isSetup } of active) {
      pen.globalAlpha = opacity(scene, bar.job);
      y -= amount * unit;
      block(pen, isSetup ? COLOURS.setup : fillOf(scene, bar), across, [y, amount * unit]);
    }
    pen.globalAlpha = 1;
  });
  paintHours(pen, scene, row);
}

/** @type {(pen: Pen, scene: Scene, bar: Bar) => void} */
function paintBar(pen, scene, bar) {
  const across = pixels(scene, bar.from, bar.to);
  const down = slot(scene, bar);
  pen.globalAlpha = opacity(scene, bar.job);
  if (bar.setup) {
    const [y, height] = track(scene, bar.machine);
    block(pen, COLOURS.setup, pixels(scene, bar.setup.from, bar.setup.to), [y + height * 0.3, height * 0.4]);
  }
  if (bar.heldTo > bar.to) block(pen, scene.colour(bar), pixels(scene, bar.to, bar.heldTo), [down[0] + down[1] - 4, 4]);
  block(pen, fillOf(scene, bar), across, down);
  const mark = bar.facts.fixed ? "fixed" : isLate(scene.schedule, bar.job) && "late";
  if (mark) block(pen, texture(mark), across, down);
  if (bar.facts.frozen) block(pen, texture("frozen"), across, down);
  pen.globalAlpha = 1;
  if (bar.holds.length === 0 || pauseOf(bar) <= 0n) return;
  // It also pauses while one of its resources is away.
  const [shown] = within([[bar.from, bar.to]], inView(scene));
  if (!shown) return;
  const { closed } = hoursOf(scene.plan.machines[bar.machine], scene.plan.now, shown, mostBreaks(scene));
  const pauses = without(shown, workedSpans(scene.plan, bar, false, shown, mostBreaks(scene)));
  for (const [from, to] of pauses.flatMap((pause) => without(pause, closed))) {
    block(pen, texture("closed"), pixels(scene, from, to), down);
  }
}

/** Fixed work is taken as told, so what it did in closed hours lies above them.
 * @type {(pen: Pen, scene: Scene, bar: Bar) => void} */
function unveil(pen, scene, bar) {
  if (scene.followed !== null && !scene.linked.has(bar.job)) return;
  for (const [from, to] of workedSpans(scene.plan, bar, false, inView(scene), mostBreaks(scene))) {
    for (const style of [COLOURS.fixed, texture("fixed")]) block(pen, style, pixels(scene, from, to), slot(scene, bar));
  }
}

/** A notch at each moment at which a transfer lot is finished.
 * @type {(pen: Pen, scene: Scene, bar: Bar, lots: number) => void} */
function paintLots(pen, scene, bar, lots) {
  if (place(scene, bar.to) - place(scene, bar.from) < 5 * lots) return;
  const [y, height] = slot(scene, bar);
  const worked = workedSpans(scene.plan, bar, false, [bar.from, bar.to], mostBreaks(scene));
  const share = totalLength(worked) / lots;
  let done = 0;
  for (const [from, to] of worked) {
    const last = Math.min(lots - 1, (done + to - from) / share, done / share + scene.width);
    for (let lot = Math.floor(done / share) + 1; lot <= last; lot++) {
      block(pen, COLOURS.ink, [place(scene, from + lot * share - done) - 0.5, 1], [y + height * 0.8, height * 0.2]);
    }
    done += to - from;
  }
}

/** The outlines and signs of a bar, which lie above closed hours.
 * @type {(pen: Pen, scene: Scene, bar: Bar) => void} */
function paintSigns(pen, scene, bar) {
  const { facts, load } = bar;
  const isFollowed = bar.job === scene.followed;
  if (!load && !facts.lots && !bar.isMoved && !isFollowed) return;
  const [x, width] = pixels(scene, bar.from, bar.to);
  const [y, height] = slot(scene, bar);
  if (load && leads(bar) && width > 3) {
    const [top, whole] = track(scene, bar.machine);
    pen.strokeStyle = COLOURS.faint;
    pen.lineWidth = 1;
    pen.strokeRect(x + 0.5, top, width - 1, whole);
  }
  pen.globalAlpha = opacity(scene, bar.job);
  if (facts.lots) paintLots(pen, scene, bar, facts.lots);
  if (bar.isMoved) movedSign(pen, x, y + height, clamp(width, 3, 8));
  pen.globalAlpha = 1;
  if (!isFollowed) return;
  pen.strokeStyle = COLOURS.ink;
  pen.lineWidth = 1.5;
  pen.strokeRect(x, y, width, height);
}

/** A line over the time by which a deadline or a longest wait is passed, and a sign where work starts in breach.
 * @type {(pen: Pen, scene: Scene, breach: import("./plan.js").Breach) => void} */
function paintBreach(pen, scene, { bar, kind, amount }) {
  const [y] = bar.load ? track(scene, bar.machine) : slot(scene, bar);
  const top = scene.schedule.lanes[bar.machine] > 1 ? y : scene.tops[bar.machine];
  pen.globalAlpha = opacity(scene, bar.job);
  if (kind === "deadline") {
    block(pen, COLOURS.breach, pixels(scene, Math.max(bar.from, bar.to - Number(amount)), bar.to), [top, y - top + 2]);
  } else {
    if (kind === "wait") block(pen, COLOURS.breach, pixels(scene, bar.from - Number(amount), bar.from), [top + 5, 2]);
    breachSign(pen, clamp(place(scene, bar.from), -20, scene.width + 20), top + 6);
  }
  pen.globalAlpha = 1;
}

/** The fullest label that fits: a job's name, or a load's jobs and how full it is.
 * @type {(scene: Scene, bar: Bar, room: number) => string | null} */
function labelOf({ jobLabels }, { job, load }, room) {
  /** @type {(text: string) => boolean} */
  const fits = (text) => textWidth(text) <= room - 4;
  if (load) {
    const full = percent(load.size / load.capacity);
    const lists = jobLabels.forms.map((form) => load.members.map((member) => form[member.job]).join(", "));
    const labels = [
      ...lists.map((jobs) => `${jobs} · ${full}`),
      ...lists,
      `${counted(load.members.length, "job")} · ${full}`,
      full,
    ];
    return labels.find(fits) ?? null;
  }
  return (
    jobLabels.forms.map((form) => form[job]).find(fits) ?? (room < CUT_NAME_ROOM ? null : jobLabels.cut(job, fits))
  );
}

/** Labels each stretch of a bar's work, so that what resumes after a night has its name again.
 * @type {(pen: Pen, scene: Scene, bar: Bar) => void} */
function paintLabels(pen, scene, bar) {
  /** @type {(from: number, to: number) => Span} */
  const seen = (from, to) => [Math.max(place(scene, from), scene.left), Math.min(place(scene, to), scene.width)];
  const whole = seen(bar.from, bar.to);
  if (whole[1] - whole[0] < LABEL_ROOM || !leads(bar)) return;
  const [y, height] = bar.load ? track(scene, bar.machine) : slot(scene, bar);
  if (height < LINE_HEIGHT - 2) return;
  /** @type {Span[]} */
  const stretches = [];
  let reached = bar.from;
  for (const [from, to] of workedSpans(scene.plan, bar, false, inView(scene), mostBreaks(scene))) {
    const [left, right] = seen(from, to);
    const last = stretches[stretches.length - 1];
    // A load's label is long, so it also runs across a fold.
    const isShortPause =
      last && left - last[1] < BRIDGED_PAUSE && (bar.load || scene.timeline.resumption(reached) === reached);
    if (isShortPause) last[1] = right;
    else stretches.push([left, right]);
    reached = to;
  }
  /** @type {(spans: Span[]) => {x: number, text: string}[]} */
  const labelled = (spans) =>
    spans.map(([x, end]) => ({ x, text: labelOf(scene, bar, end - x) ?? "" })).filter((it) => it.text);
  const each = labelled(stretches);
  // One label may run across the pauses, if they are a small part of the bar.
  const labels = each.length > 0 || 3 * totalLength(stretches) < 2 * totalLength([whole]) ? each : labelled([whole]);
  pen.globalAlpha = Math.max(...(bar.load?.members ?? [bar]).map(({ job }) => opacity(scene, job)));
  pen.strokeStyle = bar.load ? "#ffffffc0" : fillOf(scene, bar);
  pen.lineWidth = 3;
  pen.fillStyle = COLOURS.ink;
  const full = bar.load && percent(bar.load.size / bar.load.capacity);
  for (const { x, text } of labels) {
    // How full a load is goes below its jobs if it does not fit beside them.
    const lines = full && !text.endsWith(full) && height >= 2 * LINE_HEIGHT ? [text, full] : [text];
    lines.forEach((line, index) => {
      const middle = y + height / 2 + 0.5 + (index - (lines.length - 1) / 2) * LINE_HEIGHT;
      if (pen.globalAlpha === 1) pen.strokeText(line, x + 2, middle);
      pen.fillText(line, x + 2, middle);
    });
  }
  pen.globalAlpha = 1;
}

/** @type {(pen: Pen, scene: Scene, machine: number) => void} */
function paintMachine(pen, scene, machine) {
  const [low, high] = inView(scene);
  const all = scene.schedule.rows[machine];
  const bars = all.filter((bar) => Math.max(bar.to, bar.heldTo) >= low && (bar.setup ?? bar).from <= high);
  // Closed time veils the work that pauses in it.
  for (const bar of bars) paintBar(pen, scene, bar);
  paintHours(pen, scene, machine);
  for (const bar of bars) if (bar.facts.fixed) unveil(pen, scene, bar);
  for (const bar of bars) paintSigns(pen, scene, bar);
  for (const bar of bars) paintLabels(pen, scene, bar);
  for (const bar of all) for (const breach of bar.breaches) paintBreach(pen, scene, breach);
}

/** Draws the rows from `first` up to `end`.
 * @type {(pen: Pen, scene: Scene, first: number, end: number) => void} */
export function paintRows(pen, scene, first, end) {
  const { plan, left, width, tops, opened } = scene;
  const machines = plan.machines.length;
  const height = tops[end] - tops[first];
  pen.translate(0, -tops[first]);
  for (let row = first; row < end; row++) {
    const y = (tops[row] + tops[row + 1]) / 2;
    if (row === opened?.row) {
      /** @type {Span} */
      const down = [tops[row], tops[row + 1] - tops[row]];
      block(pen, COLOURS.opened, [0, left], down);
      block(pen, COLOURS.opened, pixels(scene, ...opened.span), down);
    }
    const endsMachines = row + 1 === machines && rowsOf(plan).length > machines;
    block(pen, endsMachines ? COLOURS.faint : COLOURS.grid, [0, width], [tops[row + 1] - 1, 1]);
    const isBottleneck = row === scene.answers.bottleneck;
    pen.fillStyle = isBottleneck ? COLOURS.due : COLOURS.ink;
    pen.fillText(scene.rowNames[row], 0, y);
    if (isBottleneck) pen.fillRect(0, y + 6, textWidth(scene.rowNames[row]), 1);
    const figure = row < machines ? "" : percent(scene.answers.uses[row].share);
    pen.fillStyle = COLOURS.faint;
    if (figure) pen.fillText(figure, left - 4 - textWidth(figure), y);
  }
  pen.beginPath();
  pen.rect(left, tops[first], width - left, height);
  pen.clip();
  for (const { at } of axisMarks(scene)) block(pen, COLOURS.grid, [place(scene, at), 1], [tops[first], height]);
  for (let row = first; row < end; row++) {
    if (row < machines) paintMachine(pen, scene, row);
    else paintResource(pen, scene, row - machines);
  }
  paintGuides(pen, scene);
}
