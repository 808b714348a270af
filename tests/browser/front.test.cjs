const assert = require("node:assert/strict");
const fs = require("node:fs");
const { test } = require("node:test");
const { cells, file, follow, open, painted, shopfront, solved, texts } = require("./harness.cjs");
const { flexibleShop } = require("./plants.cjs");

/** It has one good schedule: A from 6:30, a setup from 7:00, B from 7:45 across the break to 13:15, the oven to 14:15. */
const workshop = () => ({
  time_unit: "minute",
  origin: "2026-03-02T00:00",
  now: 400,
  machines: [
    {
      name: "Drill",
      shifts: {
        period: 1440,
        open: [
          [750, 1560],
          [360, 720],
        ],
      },
      setups: { red: { white: 45 } },
    },
    { name: "Oven" },
  ],
  jobs: [
    {
      name: "A",
      due: 1000,
      family: "red",
      operations: [{ durations: { Drill: 30 }, fixed: { machine: "Drill", start: 390 } }],
    },
    {
      name: "B",
      due: 700,
      family: "white",
      operations: [{ durations: { Drill: 300 } }, { name: "cure", durations: { Oven: 60 } }],
    },
  ],
});

const picture = async (page) => (
  await painted(page),
  page.$eval("#gantt canvas:nth-child(2)", (canvas) => canvas.toDataURL())
);

/** The first and last x at which the first machine's row has a colour. */
const reach = (page, colour) =>
  page.$eval(
    "#gantt canvas:nth-child(2)",
    (canvas, colour) => {
      const { data } = canvas.getContext("2d").getImageData(0, 17, canvas.width, 1);
      const found = [...Array(canvas.width).keys()].filter((x) =>
        colour.every((value, at) => data[4 * x + at] === value),
      );
      return { first: found[0], last: found.at(-1), all: found };
    },
    colour,
  );

test("fixed work, the setup, the break and the late job are drawn where they are", async () => {
  const [page] = await solved(workshop());
  await painted(page);
  const [fixed, setup, late] = await Promise.all(
    [
      [196, 200, 207],
      [59, 63, 70],
      [245, 162, 93],
    ].map((rgb) => reach(page, rgb)),
  );
  const minute = (x) => 390 + ((x - fixed.first) * (795 - 390)) / (late.last - fixed.first);
  const resumes = late.all.findIndex((x, index) => minute(x) > 600 && x - late.all[index - 1] > 20);
  const found = [fixed.last, setup.first, setup.last, late.all[resumes - 1], late.all[resumes]].map(minute);
  [420, 420, 465, 720, 750].forEach((expected, index) => assert.ok(Math.abs(found[index] - expected) < 3, `${found}`));
  assert.deepEqual(await texts(page, "#legend span"), ["on time", "late", "setup", "closed", "fixed"]);
  assert.deepEqual(
    (await cells(page, "#late")).map((row) => row.slice(0, 4)),
    [["B", "Mon 2 Mar 2026, 11:40", "Mon 2 Mar 2026, 14:15", "155 min (2 h 35 min)"]],
  );

  const box = await (await page.$("#gantt canvas:nth-child(2)")).boundingBox();
  await page.mouse.click(box.x + late.last - 20, box.y + 20);
  assert.deepEqual((await texts(page, "#tip dd")).slice(0, 7), [
    ...[
      "1 of 2",
      "Drill",
      "45 min, from Mon 2 Mar 2026, 07:00",
      "Mon 2 Mar 2026, 07:45",
      "Mon 2 Mar 2026, 13:15",
      "300 min (5 h)",
      "30 min",
    ],
  ]);
  assert.deepEqual(
    (await cells(page, "#route")).map((row) => row.slice(0, 2)),
    [
      ["1", "Drill"],
      ["2 cure", "Oven"],
    ],
  );
  await page.keyboard.press("Escape");
  assert.deepEqual(await cells(page, "#route"), []);
});

test("the arrow keys and clicks reach every schedule of the result, operation for operation", async () => {
  const instance = flexibleShop(12, 3, 4);
  const [page, { front }] = await solved(
    instance,
    "--objectives=makespan,tardiness,setup-time",
    "--set=archive=6",
    "--pick=1",
  );
  assert.ok(front.length > 2);
  for (const [index, { values, operations }] of front.entries()) {
    assert.deepEqual(await texts(page, "#which"), [`Schedule ${index + 1} of ${front.length}`]);
    assert.deepEqual(await texts(page, "#values strong"), values.map(String));
    const lateness = (await cells(page, "#late")).map((row) => Number(row[3]));
    assert.equal(
      lateness.reduce((sum, late) => sum + late, 0),
      values[1],
    );
    for (const { name } of instance.jobs) {
      const route = operations
        .filter(({ job }) => job === name)
        .map((it) => [it.step, it.machine, it.start, it.end].map(String));
      assert.deepEqual(
        (await follow(page, name)).map((row) => row.slice(0, 4)),
        route,
      );
    }
    await page.keyboard.press("ArrowRight");
  }
  await page.select("#across", "setup-time");
  assert.deepEqual(await texts(page, "#plot .title"), ["setup-time", "tardiness"]);
  await page.click("#plot .point");
  assert.deepEqual((await texts(page, "#values strong")).slice(1), front[0].values.slice(1).map(String));
});

test("zooming and dragging change the chart, and Fit brings it back", async () => {
  const [page] = await solved(workshop());
  const seen = [await picture(page)];
  await page.keyboard.press("+");
  seen.push(await picture(page));
  await page.mouse.move(900, 220);
  await page.mouse.down();
  await page.mouse.move(800, 220, { steps: 3 });
  await page.mouse.up();
  seen.push(await picture(page));
  for (let press = 0; press < 20; press++) await page.keyboard.press("+");
  seen.push(await picture(page));
  assert.equal(new Set(seen).size, 4);
  await page.click("#fit");
  assert.equal(await picture(page), seen[0]);
});

test("names stay text", async () => {
  const names = [
    "</script><script>alert(1)</script>",
    "<!--<script>",
    '"><img src=x onerror=alert(1)>',
    "__proto__",
    "${x}`\\ 旋盤",
  ];
  const job = (name) => ({
    name,
    due: 0,
    agent: name,
    family: name,
    operations: [{ name, durations: { [names[0]]: 5 } }],
  });
  const instance = { machines: [{ name: names[0] }], jobs: [...names, "a\u202e\u001b[2J"].map(job) };
  const [page] = await solved(instance, `--objectives=makespan,tardiness@${names[0]}`);
  assert.deepEqual((await cells(page, "#late")).map((row) => row[0]).sort(), [...names, "a\\u{202e}\\u{1b}[2J"].sort());
  assert.deepEqual((await follow(page, names[2]))[0].slice(0, 2), [`1 ${names[2]}`, names[0]]);
  assert.equal((await texts(page, "#values span"))[1], `tardiness@${names[0]}`);
});

test("epoch milliseconds are dates, and values above 2^53 keep every digit", async () => {
  const [now, weight] = [Date.UTC(2026, 2, 2, 6) + 1, 1_000_001];
  const job = { name: "A", weight, operations: [{ durations: { M: 1500 } }] };
  const instance = { now, machines: [{ name: "M" }], jobs: [job] };
  const [plain] = await solved(instance, "--objectives=makespan,weighted-flowtime");
  const values = [BigInt(now + 1500), BigInt(now + 1500) * BigInt(weight)].map((value) =>
    value.toLocaleString("en-US"),
  );
  assert.deepEqual(await texts(plain, "#values strong"), values);
  assert.equal((await texts(plain, "#plot .title"))[1], `weighted-flowtime above ${values[1]}`);
  const [dated] = await solved({ ...instance, time_unit: "second", ticks_per_unit: 1000, origin: "1970-01-01T00:00" });
  assert.deepEqual((await follow(dated, "A"))[0].slice(2, 4), [
    "Mon 2 Mar 2026, 06:00:00.001",
    "Mon 2 Mar 2026, 06:00:01.501",
  ]);
});

test("one objective, work of no length and a missed limit still make a page", async () => {
  fs.writeFileSync(
    file("idle.json"),
    JSON.stringify({
      machines: [{ name: "M" }],
      jobs: [{ name: "A", release: 3, operations: [{ durations: { M: 0 } }] }],
    }),
  );
  const flags = ["--objectives=makespan", "--limit=makespan=1", "--evaluations=10", "-o", "idle.html"];
  assert.throws(() => shopfront("solve", "idle.json", ...flags), { status: 3 });
  const page = await open("idle.html");
  assert.match((await texts(page, "#warnings"))[0], /within the limits/);
  assert.deepEqual(await texts(page, "#verdict, #front[hidden] h2"), ["Trade-offs", "No job has a due date"]);
});

test("a large plant takes a few bytes an operation, draws what is in sight, and prints all of it", async () => {
  const [page, { front }] = await solved(flexibleShop(1000, 6, 120));
  const packed = (await texts(page, "script.schedule")).join("");
  assert.ok(packed.length < 7 * 6000 * front.length, `${packed.length} bytes for ${front.length} schedules`);
  const answers = (await texts(page, "script.answers")).join("");
  assert.ok(answers.length < 100 * 1000 * front.length, `${answers.length} bytes of answers`);
  const drawn = () => page.$$eval("#gantt canvas:not(.axis)", (bands) => bands.map((band) => band.width > 0));
  assert.deepEqual(await drawn(), [true, true, false, false, false]);
  await page.$eval("#gantt", (box) => void (box.scrollTop = box.scrollHeight));
  await painted(page);
  assert.deepEqual(await drawn(), [false, false, false, true, true]);
  assert.equal((await cells(page, "#late")).length, 50);
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  assert.equal((await page.$$("#sheets > div")).length, 5);
  assert.equal(
    `${(await cells(page, "#late")).length}`,
    (await texts(page, "#verdict"))[0].split(" ")[0].replace(",", ""),
  );
});
