// The tables under the chart: late jobs with their reasons, breaches, and changes from the old plan.
import { endOf, jobLine, jobLink, position, stepName } from "./details.js";
import { byId, counted, grouped, html, listing } from "./dom.js";
import { completion, isLate } from "./plan.js";

/** @typedef {import("./scene.js").Scene} Scene */
/** @typedef {(job: number) => void} OnPick */

/** The core's names of causes, where they need more words. */
const CAUSES = new Map(
  Object.entries({
    setup: "setups",
    lag: "lags",
    closed: "closed hours",
    down: "downtime",
    machine: "waiting for machines",
    resource: "waiting for people and tools",
    part: "waiting for parts",
    material: "waiting for material",
    load: "waiting for loads to fill",
    stretch: "waiting for unbroken time",
    held: "held back",
    past: "waiting before now",
  }),
);

/** @type {(scene: Scene, count: number) => string} */
function lateSummary({ plan }, count) {
  if (count === 0)
    return plan.jobs.some((job) => job.due !== undefined) ? "Every job is on time" : "No job has a due date";
  return `${grouped(count)} of ${counted(plan.jobs.length, "job")} ${count === 1 ? "is" : "are"} late`;
}

/** The latest first.
 * @type {(scene: Scene, onPick: OnPick) => void} */
export function showLate(scene, onPick) {
  const { plan, clock, schedule, answers } = scene;
  const late = [...plan.jobs.keys()].filter((job) => isLate(schedule, job));
  late.sort((one, other) => Number((schedule.lateness[other] ?? 0n) - (schedule.lateness[one] ?? 0n)));
  const weighted = plan.jobs.some((job) => job.weight !== 1);
  const owned = plan.jobs.some((job) => job.agent !== undefined);
  byId("late-title").textContent = answers.summary[0].replace(/\.$/, "");
  byId("verdict").textContent = lateSummary(scene, late.length);
  byId("late").hidden = late.length === 0;
  const header = [
    "Job",
    "Due",
    "Complete",
    "Late by",
    ...(weighted ? ["Weight"] : []),
    ...(owned ? ["Agent"] : []),
    "Why",
  ];
  listing("late-table", header, late, (job) => {
    const { due = 0, weight, agent = "" } = plan.jobs[job];
    const badge = schedule.nowLate.has(job) ? [" ", html("span", { class: "badge changed" }, "was on time")] : [];
    return [
      html("span", {}, jobLink(scene, job, onPick), ...badge),
      clock.ending(due),
      clock.ending(completion(schedule.routes[job])),
      clock.duration(schedule.lateness[job] ?? 0n),
      ...(weighted ? [grouped(weight)] : []),
      ...(owned ? [agent] : []),
      html("span", { class: "long why" }, answers.reasons.get(job)?.text ?? ""),
    ];
  });
}

/** Why the followed job is late, and its time from release to completion by cause.
 * @type {(scene: Scene, job: number) => HTMLElement[]} */
export function reasonDetails({ answers, clock }, job) {
  const reason = answers.reasons.get(job);
  if (!reason) return [];
  const most = Math.max(...reason.parts.map(({ ticks }) => Number(ticks)));
  const parts = reason.parts.flatMap(({ cause, ticks }) => [
    html("dt", {}, CAUSES.get(cause) ?? cause),
    html("dd", {}, html("i", { style: `width: ${(50 * Number(ticks)) / most}%` }), clock.duration(ticks)),
  ]);
  return [
    html("h3", {}, "Why it is late"),
    html("p", { class: "reason" }, `It ${reason.text}.`),
    html("dl", { class: "parts" }, ...parts),
  ];
}

/** Missed deadlines and other breaches, the worst first.
 * @type {(scene: Scene, onPick: OnPick) => void} */
export function showBreaches(scene, onPick) {
  const { plan, clock, schedule } = scene;
  const all = [...schedule.breaches].sort((one, other) => Number(other.amount - one.amount));
  const missed = all.filter(({ kind }) => kind === "deadline");
  byId("missed").hidden = missed.length === 0;
  listing("missed-table", ["Job", "Step", "Deadline", "End", "Missed by"], missed, ({ bar, amount }) => [
    jobLink(scene, bar.job, onPick),
    stepName(bar),
    clock.ending(bar.end - amount),
    endOf(scene, bar),
    clock.duration(amount),
  ]);
  const others = all.filter(({ kind }) => kind !== "deadline");
  byId("breaches").hidden = others.length === 0;
  listing("breach-table", ["Job", "Step", "Machine", "Start", "Breach"], others, (breach) => [
    jobLink(scene, breach.bar.job, onPick),
    stepName(breach.bar),
    plan.machines[breach.bar.machine].name,
    clock.moment(breach.bar.start),
    breach.text,
  ]);
}

/** What differs from the plan that was handed out, the soonest first.
 * @type {(scene: Scene, onPick: OnPick) => void} */
export function showChanges(scene, onPick) {
  const { bars, moved, nowLate, nowOnTime } = scene.schedule;
  const summary = [
    `${moved.length === 0 ? "No operation" : counted(moved.length, "operation")} moved`,
    nowLate.size > 0 && `${counted(nowLate.size, "job")} became late`,
    nowOnTime.size > 0 && `${counted(nowOnTime.size, "job")} came back on time`,
  ];
  byId("changes").hidden = byId("changed").hidden = !bars.some(({ facts }) => facts.planned);
  byId("changed").textContent = summary.filter(Boolean).join(", ");
  byId("change-jobs").replaceChildren(
    ...jobLine(scene, "Now late: ", nowLate, onPick),
    ...jobLine(scene, "Now on time: ", nowOnTime, onPick),
    ...(moved.length === 0 ? [html("p", { class: "links" }, "Every machine keeps its work in the same order.")] : []),
  );
  const soonest = [...moved].sort((one, other) => one.from - other.from);
  listing("change-table", ["Job", "Step", "Moved from", "To"], soonest, (bar) => [
    jobLink(scene, bar.job, onPick),
    stepName(bar),
    bar.facts.planned ? position(scene, ...bar.facts.planned) : "",
    position(scene, bar.machine, bar.from),
  ]);
}
