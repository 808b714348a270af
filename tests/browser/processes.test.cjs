// Loads, outside work, transfer lots, breaches, and changes from an old plan.
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { boxWith, cells, clickOn, follow, inChart, shown, texts, tipLines, written } = require("./harness.cjs");
const { MARCH, order } = require("./plants.cjs");

const [ON_TIME, BREACH, MOVED] = [
  [156, 199, 234],
  [179, 0, 27],
  [91, 42, 134],
];

/** The page of a plan whose rows are a job, a step, a machine, a start and an end. */
function planned(machines, jobs, rows) {
  const operations = rows.map(([job, step, machine, start, end]) => ({ job, step, machine, start, end }));
  const values = [Math.max(...operations.map(({ end }) => end))];
  const result = { format: "shopfront-result/1", objectives: ["makespan"], front: [{ values, operations }] };
  return shown(JSON.stringify({ ...MARCH, shop: "job", machines, jobs }), JSON.stringify(result));
}

test("a load is one bar that lists its jobs and is as high as it is full", async () => {
  const jobs = [
    ["A", 60, 3],
    ["B", 50, 2],
    ["C", 40, 4],
  ].map(([name, ticks, size]) => order(name, "Oven", ticks, { due: 200 }, { size }));
  const page = await planned([{ name: "Oven", batch: 10 }], jobs, [
    ["A", 1, "Oven", 0, 60],
    ["B", 1, "Oven", 0, 60],
    ["C", 1, "Oven", 60, 100],
  ]);
  assert.deepEqual(
    (await written(page)).rows.map(({ text }) => text),
    ["Oven", "A, B · 50%", "C · 40%"],
  );
  // The row is 44 high, with margins of 6.
  const filled = await boxWith(page, ON_TIME);
  assert.ok(Math.abs(filled.top - 22) <= 1 && Math.abs(filled.bottom - 37) <= 1, JSON.stringify(filled));
  await page.mouse.move(...(await inChart(page, 300, 10)));
  const lines = await tipLines(page);
  assert.deepEqual([lines["Load 1"], lines.Full, lines.Paused], ["A, B", "5 of 10 (50%)", undefined]);
  await clickOn(page, "Oven");
  assert.deepEqual(
    (await cells(page, "#day")).slice(0, 2).map((row) => [row[0], row[1], row[3]]),
    [
      ["00:00–01:00", "Load 1, 5 of 10 (50%)", "A, B"],
      ["01:00–01:40", "Load 2, 4 of 10 (40%)", "C"],
    ],
  );
});

test("outside work is stacked, and each bar can be picked", async () => {
  const starts = { A: 0, B: 10, C: 20, D: 30, E: 100 };
  const jobs = Object.keys(starts).map((name) => order(name, "Galvaniser", 100));
  const rows = Object.entries(starts).map(([name, start]) => [name, 1, "Galvaniser", start, start + 100]);
  const page = await planned([{ name: "Galvaniser", unlimited: true }], jobs, rows);
  const heights = (await written(page)).rows.slice(1).map(({ y }) => y);
  assert.deepEqual(
    heights.map((y) => (y - heights[0]) / 15),
    [0, 1, 2, 3, 0],
  );
  for (const name of Object.keys(starts)) {
    await clickOn(page, name);
    assert.deepEqual(await texts(page, "#route h2"), [`Job ${name}`]);
  }
});

test("steps with transfer lots overlap, and say so", async () => {
  const operations = [
    { durations: { Saw: 120 }, lots: 6 },
    { durations: { Drill: 120 }, lots: 6 },
  ];
  const page = await planned(
    [{ name: "Saw" }, { name: "Drill" }],
    [{ name: "A", operations }],
    [
      ["A", 1, "Saw", 0, 120],
      ["A", 2, "Drill", 20, 140],
    ],
  );
  assert.deepEqual(
    (await follow(page, "A")).map((row) => row[4]),
    ["", "overlaps by 100 min (1 h 40 min)"],
  );
  const [first, second] = (await written(page)).rows.filter(({ text }) => text === "A");
  const inked = (y) =>
    page.$eval(
      "#gantt canvas:nth-child(2)",
      (canvas, y) => {
        const { data } = canvas.getContext("2d").getImageData(0, y, canvas.width, 1);
        const isDark = (x) => data[4 * x + 3] > 100 && data[4 * x + 2] < 150;
        return [...Array(canvas.width).keys()].filter((x) => isDark(x) && !isDark(x - 1));
      },
      y,
    );
  const [link, ...others] = await inked(41);
  assert.ok(Math.abs(link - second.x) < 5 && others.length === 0, "the way goes straight down from the first lot");
  const sixths = (await inked(34)).map((x) => Math.abs(Math.round((x - first.x) / (second.x - first.x))));
  assert.deepEqual(sixths, [0, 1, 2, 3, 4, 5, 6]);
});

test("a wait that is too long and a forbidden changeover are marked and listed", async () => {
  const machines = [{ name: "Blast" }, { name: "Booth", initial_family: "black", forbidden: { black: ["white"] } }];
  const jobs = [
    { name: "A", operations: [{ durations: { Blast: 10 }, max_wait: 20 }, { durations: { Booth: 10 } }] },
    order("B", "Booth", 50, { family: "white" }),
  ];
  const page = await planned(machines, jobs, [
    ["A", 1, "Blast", 0, 10],
    ["B", 1, "Booth", 10, 60],
    ["A", 2, "Booth", 60, 70],
  ]);
  assert.deepEqual(await cells(page, "#breaches"), [
    ["A", "2", "Booth", "Mon 2 Mar 2026, 01:00", "it waits 50 min after the step before, which allows 20 min"],
    ["B", "1", "Booth", "Mon 2 Mar 2026, 00:10", "white follows black on machine Booth, which is forbidden"],
  ]);
  assert.match((await texts(page, "#warnings"))[0], /breaches/);
  const onBooth = (await written(page)).rows.filter(({ x, y }) => x > 0 && y > 44);
  const red = await boxWith(page, BREACH);
  assert.ok(red.top >= 44 && Math.abs(red.left - onBooth[0].x) < 10 && Math.abs(red.right - onBooth[1].x) < 10);
});

test("moves, jobs that became late or on time, and frozen work are marked", async () => {
  const stood = (name, due, start, frozen = false) => ({
    name,
    due,
    operations: [{ id: "0010", durations: { Saw: 60, Spare: 60 }, planned: { machine: "Saw", start, frozen } }],
  });
  const jobs = [stood("F", 60, 0, true), stood("A", 120, 60), stood("B", 100, 120), order("Rush", "Saw", 30)];
  const rows = [
    ["F", 1, "Saw", 0, 60],
    ["Rush", 1, "Saw", 60, 90],
    ["A", 1, "Saw", 90, 150],
    ["B", 1, "Spare", 30, 90],
  ];
  const page = await planned([{ name: "Saw" }, { name: "Spare" }], jobs, rows);
  assert.deepEqual(await texts(page, "#changed, #change-jobs p"), [
    "1 operation moved, 1 job became late, 1 job came back on time",
    "Now late: A",
    "Now on time: B",
  ]);
  assert.deepEqual(await cells(page, "#changes"), [
    ["B", "0010", "Saw, Mon 2 Mar 2026, 02:00", "Spare, Mon 2 Mar 2026, 00:30"],
  ]);
  assert.deepEqual(
    (await cells(page, "#late")).map((row) => row[0]),
    ["A was on time"],
  );
  assert.deepEqual(await texts(page, "#legend span"), ["on time", "late", "frozen", "moved"]);
  assert.ok((await boxWith(page, MOVED)).top > 44, "only the spare has moved work");
  await clickOn(page, "B");
  assert.ok((await boxWith(page, MOVED)).top < 44, "its old place shows on the saw");
  await clickOn(page, "F");
  assert.equal((await tipLines(page)).Step, "1 of 1, frozen");
});
