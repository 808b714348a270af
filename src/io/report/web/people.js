// Resources, assemblies and deadlines in words.
import { jobLink } from "./details.js";
import { grouped, html, refill, row, table } from "./dom.js";
import { percent } from "./loads.js";
import { overrun } from "./plan.js";

/** @typedef {import("./paint.js").Scene} Scene */

const FIGURES = ["Capacity", "Most at once", "Operations", "Setups", "Load"];

/** A resource's `FIGURES`.
 * @type {(scene: Scene, resource: number) => string[]} */
function figures({ plan, schedule, loads }, resource) {
  /** @type {(ofSetups: boolean) => number} */
  const count = (ofSetups) =>
    new Set(schedule.holds[resource].filter(({ isSetup }) => isSetup === ofSetups).map(({ bar }) => bar)).size;
  const { peak, share } = loads[resource];
  return [...[plan.resources[resource].capacity, peak, count(false), count(true)].map(grouped), percent(share)];
}

/** @type {(scene: Scene, resource: number) => import("./dom.js").Tip} */
export const resourceTip = (scene, resource) => ({
  title: scene.plan.resources[resource].name,
  lines: figures(scene, resource).map((text, index) => [FIGURES[index], text]),
});

/** The busiest first.
 * @type {(scene: Scene) => HTMLTableElement} */
export function resourceTable(scene) {
  const order = [...scene.loads.keys()].sort((one, other) => scene.loads[other].share - scene.loads[one].share);
  const rows = order.map((index) => row("td", [scene.plan.resources[index].name, ...figures(scene, index)]));
  return table(["Name", ...FIGURES], rows);
}

/** The operations that end after their deadlines, the worst first.
 * @type {(scene: Scene) => import("./plan.js").Bar[]} */
export function missedBars({ plan, schedule }) {
  const missed = schedule.routes.flat().filter((bar) => overrun(plan, bar) > 0n);
  return missed.sort((one, other) => Number(overrun(plan, other) - overrun(plan, one)));
}

/** @type {(scene: Scene, missed: import("./plan.js").Bar[], onPick: (job: number) => void) => HTMLTableElement} */
export function missedTable(scene, missed, onPick) {
  const { plan, clock } = scene;
  const rows = missed.map((bar) => {
    const ticks = overrun(plan, bar);
    const times = [clock.moment(bar.end - ticks), clock.moment(bar.end), clock.duration(ticks)];
    return row("td", [jobLink(scene, bar.job, onPick), String(bar.step + 1), ...times]);
  });
  return table(["Job", "Step", "Deadline", "End", "Missed by"], rows);
}

/** The followed job's parts and assemblies.
 * @type {(scene: Scene, onPick: (job: number) => void) => HTMLElement[]} */
export function linkDetails(scene, onPick) {
  const { links, followed } = scene;
  /** @type {(lead: string, jobs: number[]) => HTMLElement[]} */
  const line = (lead, jobs) => {
    const others = [...new Set(jobs)].filter((job) => job !== followed);
    const paragraph = html("p", { class: "links" });
    refill(
      paragraph,
      others.flatMap((job, index) => [index === 0 ? lead : ", ", jobLink(scene, job, onPick)]),
    );
    return others.length > 0 ? [paragraph] : [];
  };
  const parts = links.map(({ part }) => part);
  const assemblies = links.map(({ job }) => job);
  return [...line("Waits for ", parts), ...line("Goes into ", assemblies)];
}
