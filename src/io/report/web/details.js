// A schedule in words: hover details, the followed job's route, and the late jobs.
import { counted, grouped, html, row, table } from "./dom.js";
import { completion, isLate, overrun } from "./plan.js";

/** @typedef {import("./paint.js").Scene} Scene */
/** @typedef {import("./dom.js").Tip} Tip */

/** @type {(scene: Scene, job: number) => string | null} */
function verdict({ clock, schedule }, job) {
  const lateness = schedule.lateness[job];
  if (lateness === null) return null;
  return lateness > 0n ? `late by ${clock.duration(lateness)}` : `on time, ${clock.duration(-lateness)} to spare`;
}

/** The names of what an operation, or else its setup, holds.
 * @type {(scene: Scene, bar: import("./plan.js").Bar, ofSetup: boolean) => string} */
function heldBy({ plan }, bar, ofSetup) {
  const holds = bar.holds.filter(({ isSetup }) => isSetup === ofSetup);
  const named = holds.map(({ resource, amount }) => plan.resources[resource].name + (amount > 1 ? ` × ${amount}` : ""));
  return named.join(", ");
}

/** A job's name that follows it when clicked.
 * @type {(scene: Scene, job: number, onPick: (job: number) => void) => HTMLButtonElement} */
export function jobLink({ plan }, job, onPick) {
  const link = html("button", { class: "link" }, plan.jobs[job].name);
  link.addEventListener("click", () => onPick(job));
  return link;
}

/** @type {(scene: Scene, bar: import("./plan.js").Bar) => Tip} */
export function barTip(scene, bar) {
  const { plan, clock } = scene;
  const job = plan.jobs[bar.job];
  const [operation, pause] = [job.operations[bar.step], bar.end - bar.start - bar.work];
  return {
    title: job.name,
    lines: [
      ["Step", `${bar.step + 1} of ${job.operations.length}${operation.fixed ? ", fixed" : ""}`],
      ["Operation", operation.name],
      ["Machine", plan.machines[bar.machine].name],
      ["With", heldBy(scene, bar, false)],
      ["Setup", bar.setup && clock.duration(bar.setup.work)],
      ["Set up with", heldBy(scene, bar, true)],
      ["Start", clock.moment(bar.start)],
      ["End", clock.moment(bar.end)],
      ["Work", clock.duration(bar.work)],
      ["Paused", pause > 0n && clock.duration(pause)],
      ["Held until", bar.heldTo > bar.to && clock.moment(BigInt(bar.heldTo))],
      ["Family", operation.family],
      ["Agent", job.agent],
      ["Due", job.due !== undefined && clock.moment(BigInt(job.due))],
      ["Deadline", operation.deadline !== undefined && clock.moment(BigInt(operation.deadline))],
      ["Missed by", overrun(plan, bar) > 0n && clock.duration(overrun(plan, bar))],
      ["Job", verdict(scene, bar.job)],
    ],
  };
}

/** @type {(scene: Scene, machine: number) => Tip} */
export function machineTip({ plan, clock, schedule }, machine) {
  const bars = schedule.rows[machine];
  const setups = bars.reduce((sum, bar) => sum + (bar.setup?.work ?? 0n), 0n);
  return {
    title: plan.machines[machine].name,
    lines: [
      ["Operations", grouped(bars.length)],
      ["Work", clock.duration(bars.reduce((sum, bar) => sum + bar.work, 0n))],
      ["Setups", setups > 0n && clock.duration(setups)],
      ["Done", bars.length > 0 && clock.moment(completion(bars))],
    ],
  };
}

/** @type {(scene: Scene, job: number) => HTMLElement[]} */
export function routeDetails(scene, job) {
  const { plan, clock, schedule } = scene;
  const [{ name, due, operations }, route] = [plan.jobs[job], schedule.routes[job]];
  const isManned = route.some((bar) => bar.holds.length > 0);
  const rows = route.map((bar, step) =>
    row("td", [
      [step + 1, operations[step].name, operations[step].fixed && "(fixed)"].filter(Boolean).join(" "),
      plan.machines[bar.machine].name,
      clock.moment(bar.start),
      clock.moment(bar.end),
      step > 0 ? clock.duration(bar.start - route[step - 1].end) : "",
      ...(isManned ? [heldBy(scene, bar, false)] : []),
    ]),
  );
  const dates = due === undefined ? "No due date" : `Due ${clock.moment(BigInt(due))}: ${verdict(scene, job)}`;
  return [
    html("h2", {}, "Job ", html("bdi", {}, name)),
    html("p", { class: "note" }, dates),
    html(
      "div",
      { class: "scrolls" },
      table(["Step", "Machine", "Start", "End", "Waited", ...(isManned ? ["With"] : [])], rows),
    ),
  ];
}

/** The late jobs, latest first.
 * @type {(scene: Scene) => number[]} */
export function lateJobs({ plan, schedule }) {
  const late = [...plan.jobs.keys()].filter((job) => isLate(schedule, job));
  return late.sort((one, other) => Number((schedule.lateness[other] ?? 0n) - (schedule.lateness[one] ?? 0n)));
}

/** @type {(scene: Scene, late: number[]) => string} */
export function lateSummary({ plan }, late) {
  const dated = plan.jobs.filter((job) => job.due !== undefined).length;
  if (late.length === 0) return dated === 0 ? "No job has a due date" : "Every job is on time";
  return `${grouped(late.length)} of ${counted(plan.jobs.length, "job")} ${late.length === 1 ? "is" : "are"} late`;
}

/** @type {(scene: Scene, late: number[], onPick: (job: number) => void) => HTMLTableElement} */
export function lateTable(scene, late, onPick) {
  const { plan, clock, schedule } = scene;
  const weighted = plan.jobs.some((job) => job.weight !== 1);
  const owned = plan.jobs.some((job) => job.agent !== undefined);
  const rows = late.map((job) => {
    const { due, weight, agent } = plan.jobs[job];
    const link = jobLink(scene, job, onPick);
    const times = [BigInt(due ?? 0), completion(schedule.routes[job])].map((tick) => clock.moment(tick));
    const extras = [...(weighted ? [grouped(weight)] : []), ...(owned ? [agent ?? ""] : [])];
    return row("td", [link, ...times, clock.duration(schedule.lateness[job] ?? 0n), ...extras]);
  });
  return table(
    ["Job", "Due", "Complete", "Late by", ...(weighted ? ["Weight"] : []), ...(owned ? ["Agent"] : [])],
    rows,
  );
}
