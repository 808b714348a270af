// Closed hours: folding them, telling them from breakdowns, and listing a machine's day.
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { boxOf, cells, clickOn, follow, inChart, solved, texts, written } = require("./harness.cjs");
const { DAY, MARCH, ONE_SHIFT, order } = require("./plants.cjs");

/** The saw does A until 09:00, a setup, and B from 09:30 to Tuesday 13:00, around a breakdown from 08:00 to 09:00. */
const sawmill = (plane = { shifts: ONE_SHIFT }) => ({
  ...MARCH,
  machines: [
    { name: "Saw", shifts: ONE_SHIFT, downtime: [[DAY + 480, DAY + 540]], setups: { oak: { pine: 30 } } },
    { name: "Plane", ...plane },
  ],
  jobs: [
    order("A", "Saw", 120, { family: "oak", due: 540, weight: 100 }),
    order("B", "Saw", 570, { family: "pine", due: DAY }),
    order("C", "Plane", 60, { release: 420 }),
  ],
});
const solvedMill = async (plant = sawmill()) => (await solved(plant, "--objectives=weighted-tardiness"))[0];
const placesOf = async (page, label) =>
  (await written(page)).rows.filter(({ text }) => text === label).map(({ x }) => x);

test("a night that all machines share is folded, and the axis has only working hours", async () => {
  const page = await solvedMill();
  const hours = async () => (await written(page)).axis.map(({ text }) => text).filter((text) => /^\d\d:/.test(text));
  const isWorking = (time) => time >= "07:00" && time <= "15:00";
  assert.ok((await hours()).length > 4 && (await hours()).every(isWorking), `${await hours()}`);
  const toB = async () => (await placesOf(page, "B"))[0] - (await placesOf(page, "A"))[0];
  const folded = await toB();
  await page.click("#fold");
  assert.ok(!(await hours()).every(isWorking));
  // 30 hours in all; 14 without the night, and half an hour for its fold.
  assert.ok(Math.abs(folded / (await toB()) - 30 / 14.5) < 0.1);
});

test("nothing is folded in which a machine is open, or in which fixed work was done", async () => {
  assert.equal(await (await solvedMill(sawmill({}))).$eval("#folding", (label) => label.hidden), true);
  const plant = { ...sawmill(), now: 420 };
  plant.jobs[2] = order("C", "Plane", 180, {}, { fixed: { machine: "Plane", start: 120, end: 300 } });
  const page = await solvedMill(plant);
  const [[c], [a], [b]] = [await placesOf(page, "C"), await placesOf(page, "A"), await placesOf(page, "B")];
  assert.ok((a - c) / (b - a) > 180 / 150, "its three hours are drawn in full");
});

test("work has its label again after each long pause, and a breakdown has a look of its own", async () => {
  const page = await solvedMill();
  // From 09:30, after lunch, in the morning, after the breakdown and after lunch.
  const labels = await placesOf(page, "B");
  assert.equal(labels.length, 5);
  const red = await boxOf(page, "(r, g, b) => r > 150 && g < 110 && b > g && r > 1.6 * b");
  assert.ok(labels[2] < red.left && Math.abs(red.right - labels[3]) < 8 && red.bottom < 44, JSON.stringify(red));
  assert.deepEqual(await texts(page, "#legend span"), ["on time", "late", "setup", "closed", "down"]);
});

test("a click on a machine lists its day, with the times of setups, breaks and downtime", async () => {
  const page = await solvedMill();
  const listed = async () => (await cells(page, "#day")).map(([time, what, , job]) => `${time} ${what} ${job}`.trim());
  await clickOn(page, "Saw");
  assert.deepEqual(await texts(page, "#day-title"), ["Saw, Mon 2 Mar 2026"]);
  assert.deepEqual(await listed(), [
    "00:00–07:00 Off shift",
    "07:00–09:00 Work A",
    "09:00–09:30 Setup B",
    "09:30–11:00 Work B",
    "11:00–11:30 Break",
    "11:30–15:00 Work, resumed B",
    "15:00–24:00 Off shift",
  ]);
  await page.click("#day-after");
  assert.deepEqual((await listed()).slice(1, -1), [
    "07:00–08:00 Work, resumed B",
    "08:00–09:00 Down",
    "09:00–11:00 Work, resumed B",
    "11:00–11:30 Break",
    "11:30–13:00 Work, resumed B",
    "13:00–15:00 Idle",
  ]);
  await page.keyboard.press("Escape");
  assert.deepEqual(await listed(), []);
  await page.mouse.click(...(await inChart(page, (await placesOf(page, "B"))[3], 66)));
  assert.deepEqual(await texts(page, "#day-title"), ["Plane, Tue 3 Mar 2026"]);
});

test("without a unit, a machine's list is the whole schedule", async () => {
  const [page] = await solved({
    machines: [{ name: "Saw" }],
    jobs: [order("A", "Saw", 5), order("B", "Saw", 2, { release: 8 })],
  });
  await clickOn(page, "Saw");
  assert.deepEqual(
    (await cells(page, "#day")).map((row) => row.slice(0, 2).join(" ")),
    ["0–5 Work", "5–8 Idle", "8–10 Work"],
  );
});

test("what is due or ends at midnight belongs to the day that it ends", async () => {
  const jobs = [order("A", "Saw", DAY, { release: DAY, due: DAY })];
  const [page] = await solved({ ...MARCH, machines: [{ name: "Saw" }], jobs });
  assert.deepEqual((await cells(page, "#late"))[0].slice(1, 3), ["Mon 2 Mar 2026, 24:00", "Tue 3 Mar 2026, 24:00"]);
  assert.deepEqual((await follow(page, "A"))[0].slice(2, 4), ["Tue 3 Mar 2026, 00:00", "Tue 3 Mar 2026, 24:00"]);
  assert.match((await texts(page, "#values small"))[0], /^Tue 3 Mar 2026, 24:00/);
});

test("a breakdown shows through the running work that it halts", async () => {
  const running = order("A", "Saw", 60, {}, { fixed: { machine: "Saw", start: 0 } });
  const [page] = await solved({
    ...MARCH,
    now: 30,
    machines: [{ name: "Saw", downtime: [[30, 90]] }],
    jobs: [running],
  });
  await written(page);
  const isRed = await page.$eval("#gantt canvas:nth-child(2)", (canvas) =>
    [0.15, 0.5, 0.9].map((share) => {
      const [red, , blue] = canvas.getContext("2d").getImageData(Math.round(share * canvas.width), 22, 1, 1).data;
      return red > blue;
    }),
  );
  assert.deepEqual(isRed, [false, true, false]);
});
