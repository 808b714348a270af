// An operation and its job in words: the details under the pointer, and the followed job's route.
import { counted, grouped, html, linkButton, percent, refill, table, withCommas } from "./dom.js";
import { pauseOf } from "./plan.js";

/** @typedef {import("./scene.js").Scene} Scene */
/** @typedef {import("./plan.js").Bar} Bar */

/** A tip names this many of a load's jobs; the machine's day has them all. */
const MOST_NAMED = 20;

/** @type {(scene: Scene, job: number) => string | null} */
function verdict({ clock, schedule }, job) {
  const lateness = schedule.lateness[job];
  if (lateness === null) return null;
  if (lateness > 0n) return `late by ${clock.duration(lateness)}${schedule.nowLate.has(job) ? "; was on time" : ""}`;
  return `on time, ${clock.duration(-lateness)} to spare${schedule.nowOnTime.has(job) ? "; was late" : ""}`;
}

/** The names of what an operation, or else its setup, holds.
 * @type {(scene: Scene, bar: Bar, ofSetup: boolean) => string} */
function heldBy({ plan }, bar, ofSetup) {
  const holds = bar.holds.filter(({ isSetup }) => isSetup === ofSetup);
  const named = holds.map(({ resource, amount }) => plan.resources[resource].name + (amount > 1 ? ` × ${amount}` : ""));
  return named.join(", ");
}

/** A job's name that follows it when clicked.
 * @type {(scene: Scene, job: number, onPick: (job: number) => void) => HTMLButtonElement} */
export const jobLink = ({ plan }, job, onPick) => linkButton(plan.jobs[job].name, () => onPick(job));

/** The planner's own number for a step, or else its place in the route; and its name.
 * @type {(bar: Bar) => string} */
export const stepName = ({ step, facts }) => [facts.id ?? step + 1, facts.name].filter(Boolean).join(" ");

/** @type {(load: import("./plan.js").Load) => string} */
export const fullness = ({ size, capacity }) =>
  `${grouped(size)} of ${grouped(capacity)} (${percent(size / capacity)})`;

/** @type {(scene: Scene, bar: Bar) => string} */
export const endOf = ({ clock }, { start, end }) => (start === end ? clock.moment(end) : clock.ending(end));

/** @type {(scene: Scene, machine: number, start: number) => string} */
export const position = ({ plan, clock }, machine, start) => `${plan.machines[machine].name}, ${clock.moment(start)}`;

/** @type {(bar: Bar) => string} */
const breachesOf = ({ breaches }) => breaches.map(({ text }) => text).join("; ");

/** @type {(scene: Scene, bar: Bar) => import("./dom.js").Tip} */
export function barTip(scene, bar) {
  const { plan, clock } = scene;
  const { facts, load, setup } = bar;
  const job = plan.jobs[bar.job];
  const state = facts.fixed ? ", fixed" : facts.frozen ? ", frozen" : "";
  const members = load?.members.slice(0, MOST_NAMED).map((member) => plan.jobs[member.job].name) ?? [];
  const unnamed = (load?.members.length ?? 0) - members.length;
  const hasShifted = facts.planned && (facts.planned[0] !== bar.machine || facts.planned[1] !== bar.from);
  return {
    title: job.name,
    lines: [
      ["Step", `${bar.step + 1} of ${job.operations.length}${state}`],
      ["Operation", [facts.id, facts.name].filter(Boolean).join(" ")],
      ["Machine", plan.machines[bar.machine].name],
      [`Load ${load?.number}`, members.join(", ") + (unnamed > 0 ? ` and ${grouped(unnamed)} more` : "")],
      ["Full", load && fullness(load)],
      ["With", heldBy(scene, bar, false)],
      ["Setup", setup && `${clock.duration(setup.work)}, from ${clock.moment(setup.from)}`],
      ["Set up with", heldBy(scene, bar, true)],
      ["Start", clock.moment(bar.start)],
      ["End", endOf(scene, bar)],
      ["Work", clock.duration(bar.work)],
      ["Paused", pauseOf(bar) > 0n && clock.duration(pauseOf(bar))],
      ["Handed on in", facts.lots !== undefined && counted(facts.lots, "lot")],
      ["Held until", bar.heldTo > bar.to && clock.ending(bar.heldTo)],
      [
        bar.isMoved ? "Moved from" : "Was planned",
        (bar.isMoved || hasShifted) && facts.planned && position(scene, ...facts.planned),
      ],
      ["Family", facts.family],
      ["Agent", job.agent],
      ["Due", job.due !== undefined && clock.ending(job.due)],
      ["Deadline", facts.deadline !== undefined && clock.ending(facts.deadline)],
      ["Breach", breachesOf(bar)],
      ["Job", verdict(scene, bar.job)],
    ],
  };
}

/** A sentence that names jobs, if there are any.
 * @type {(scene: Scene, lead: string, jobs: Iterable<number>, onPick: (job: number) => void) => HTMLElement[]} */
export function jobLine(scene, lead, jobs, onPick) {
  const links = [...new Set(jobs)].map((job) => jobLink(scene, job, onPick));
  const paragraph = html("p", { class: "links" });
  refill(paragraph, [lead, ...withCommas(links)]);
  return links.length > 0 ? [paragraph] : [];
}

/** @type {(scene: Scene, job: number, onPick: (job: number) => void) => HTMLElement[]} */
export function routeDetails(scene, job, onPick) {
  const { plan, clock, schedule, links } = scene;
  const { name, due } = plan.jobs[job];
  const route = schedule.routes[job];
  /** @type {(wait: bigint) => string} */
  const waited = (wait) => (wait < 0n ? `overlaps by ${clock.duration(-wait)}` : clock.duration(wait));
  /** @type {[string, (bar: Bar) => string][]} Those that no step has anything for are left out. */
  const further = [
    ["With", (bar) => heldBy(scene, bar, false)],
    ["Load", ({ load }) => (load ? `${load.number}, ${percent(load.size / load.capacity)} full` : "")],
    ["Moved from", ({ isMoved, facts }) => (isMoved && facts.planned ? position(scene, ...facts.planned) : "")],
    ["Breach", breachesOf],
  ];
  const columns = further.filter(([, text]) => route.some(text));
  const rows = route.map((bar, step) => [
    stepName(bar) + (bar.facts.fixed ? " (fixed)" : bar.facts.frozen ? " (frozen)" : ""),
    plan.machines[bar.machine].name,
    clock.moment(bar.start),
    endOf(scene, bar),
    step > 0 ? waited(bar.start - route[step - 1].end) : "",
    ...columns.map(([, text]) => text(bar)),
  ]);
  const header = ["Step", "Machine", "Start", "End", "Waited", ...columns.map(([heading]) => heading)];
  /** @type {(jobs: number[]) => number[]} */
  const others = (jobs) => jobs.filter((other) => other !== job);
  return [
    html("h2", {}, "Job ", html("bdi", {}, name)),
    html(
      "p",
      { class: "note" },
      due === undefined ? "No due date" : `Due ${clock.ending(due)}: ${verdict(scene, job)}`,
    ),
    html("div", { class: "scrolls" }, table(header, rows)),
    ...jobLine(scene, "Waits for ", others(links.map(({ part }) => part)), onPick),
    ...jobLine(scene, "Goes into ", others(links.map((link) => link.job)), onPick),
  ];
}
