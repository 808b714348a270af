// Why jobs are late, where it binds, and the bounds.
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { cells, follow, solved, texts } = require("./harness.cjs");
const { DAY, MARCH, ONE_SHIFT, flexibleShop, order } = require("./plants.cjs");

/** The kiln fires the urn on Monday, the vase on Tuesday, and the jug for half of Wednesday. A shift has 450 minutes. */
const pottery = () => ({
  ...MARCH,
  machines: [
    { name: "Wheel", shifts: ONE_SHIFT },
    { name: "Kiln", shifts: ONE_SHIFT },
  ],
  jobs: [
    order("Urn", "Kiln", 450, { release: 420, due: 900, weight: 100 }),
    order("Vase", "Kiln", 450, { release: 420, due: 900, weight: 10 }),
    order("Jug", "Kiln", 225, { release: 2 * DAY + 420, due: 2 * DAY + 480 }),
    order("Cup", "Wheel", 90, { release: 420, due: 900 }),
  ],
});

test("a late job's row says why, and following it splits its time", async () => {
  const [page] = await solved(pottery(), "--objectives=weighted-tardiness");
  const [vase, jug] = (await cells(page, "#late")).map((row) => [row[0], row.at(-1)]);
  assert.deepEqual(vase, ["Vase", "waited 450 min for Kiln, behind Urn"]);
  assert.deepEqual(jug, ["Jug", "cannot end before 2026-03-04 10:45 even alone"]);
  assert.match((await texts(page, "#late-title"))[0], /^2 of 4 jobs are late.*1 would be late even alone/);
  await follow(page, "Vase");
  assert.deepEqual(await texts(page, "#route .parts > *"), [
    ...["work", "450 min (7 h 30 min)"],
    ...["closed hours", "1,020 min (17 h)"],
    ...["waiting for machines", "450 min (7 h 30 min)"],
  ]);
});

test("the load chart has the bottleneck first and each day's load, and opens a day", async () => {
  const [page] = await solved(pottery(), "--objectives=weighted-tardiness");
  assert.match((await texts(page, "#summary"))[0], /^The bottleneck is Kiln/);
  assert.deepEqual(
    (await cells(page, "#usage")).map((row) => row.slice(0, 5)),
    [
      ["Kiln bottleneck", "100%", "", "1,125 min", "0 min"],
      ["Wheel", "8%", "", "90 min", "1,035 min"],
    ],
  );
  const byDay = await page.$$eval("#usage svg", (charts) => charts.map((chart) => chart.getAttribute("aria-label")));
  assert.deepEqual(byDay, ["100%, 100%, 100%", "20%, 0%, 0%"]);
  await page.click("#usage svg");
  assert.deepEqual(await texts(page, "#day-title"), ["Kiln, Tue 3 Mar 2026"]);
});

test("the bounds stand on the plot, and only a proven schedule has nothing to trade off", async () => {
  // Either job can be first, and the other then ends at 5.
  const jobs = [order("A", "Saw", 2, { agent: "A" }), order("B", "Saw", 3, { agent: "B" })];
  const plant = { machines: [{ name: "Saw" }], jobs };
  const [page] = await solved(plant, "--objectives=makespan@A,makespan@B", "--pick=1");
  assert.deepEqual(await texts(page, "#plot .bound-name"), ["bound 2", "bound 3"]);
  const [line, point] = await Promise.all(
    [".bound", ".point"].map((shape) =>
      page.$eval(`#plot ${shape}`, (node) => node.getBBox().x + node.getBBox().width / 2),
    ),
  );
  assert.ok(Math.abs(line - point) < 0.1);
  assert.deepEqual(await texts(page, "#values small"), ["the best there is", "2 above the best there is"]);

  const [proven] = await solved(plant, "--objectives=makespan");
  assert.deepEqual(await texts(proven, "#which"), ["One schedule, with nothing to trade off"]);
  const [open, { bounds }] = await solved(flexibleShop(30, 3, 4), "--objectives=tardiness");
  assert.deepEqual(await texts(open, "#which, #values small"), [
    "One schedule",
    `the best found · none can be below ${bounds[0].toLocaleString("en-US")}`,
  ]);
});
