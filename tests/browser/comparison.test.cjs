const assert = require("node:assert/strict");
const fs = require("node:fs");
const { test } = require("node:test");
const { cells, file, open, shopfront, texts } = require("./harness.cjs");
const { flexibleShop } = require("./plants.cjs");

/** Points on a grid from 0 to 9. The first method has three runs and the second two. */
const RUNS = [
  [
    [
      [0, 9],
      [2, 4],
      [8, 2],
    ],
    [
      [1, 7],
      [3, 3],
    ],
    [
      [2, 5],
      [6, 3],
    ],
  ],
  [
    [
      [3, 8],
      [5, 2],
      [9, 0],
    ],
    [
      [4, 6],
      [6, 1],
    ],
  ],
];
const NAMES = ["</script><b>", "plain"];

async function scored(spell) {
  const text = (runs) => runs.map((run) => run.map((point) => `${spell(point).join(" ")}\n`).join("")).join("\n");
  fs.writeFileSync(file("runs.txt"), RUNS.map((runs, method) => `# method: ${NAMES[method]}\n${text(runs)}`).join(""));
  shopfront("score", "runs.txt", "-o", "runs.html");
  return open("runs.html");
}

/** For each side, the shade in the middle of each cell of the grid: 0 for none, else 1 to 5. */
const shades = (page) =>
  page.$$eval("#sides svg", (plots) =>
    plots.map((plot) => {
      const { x, y, width, height } = plot.querySelector(".rule").getBBox();
      const share = (cell) => (cell + 0.5 + 0.63) / (9 + 2 * 0.63);
      return [...Array(81).keys()].map((cell) => {
        const middle = new DOMPoint(
          Math.floor(x + width * share(Math.floor(cell / 9))) + 0.5,
          y + height * (1 - share(cell % 9)),
        );
        return [...plot.querySelectorAll(".shade")].findIndex((shade) => shade.isPointInFill(middle)) + 1;
      });
    }),
  );

for (const [kind, spell] of [
  ["small whole numbers", (point) => point],
  ["fractions", (point) => point.map((value) => value / 64 - 3)],
  ["values above 2^53", (point) => point.map((value) => 2n ** 60n + BigInt(value))],
]) {
  test(`the shading is the difference in attainment, for ${kind}`, async () => {
    const page = await scored(spell);
    await page.select("#first", NAMES[0]);
    await page.select("#second", NAMES[1]);
    const attaining = (runs, cell) =>
      runs.filter((run) => run.some(([x, y]) => x <= Math.floor(cell / 9) && y <= cell % 9)).length;
    const sixths = [...Array(81).keys()].map((cell) => 2 * attaining(RUNS[0], cell) - 3 * attaining(RUNS[1], cell));
    const expected = [1, -1].map((sign) => sixths.map((lead) => Math.max(0, Math.ceil((5 * sign * lead) / 6))));
    assert.deepEqual(await shades(page), expected);
    assert.deepEqual(
      await texts(page, "figcaption"),
      NAMES.map((name) => `In favour of ${name}`),
    );
    assert.deepEqual((await cells(page, "#tables section:first-child")).map((row) => row[0]).sort(), NAMES);
  });
}

test("surfaces follow the chosen methods, level and objectives", async () => {
  const page = await scored(([x, y]) => [x, y, 9 - x]);
  const count = async (selector) => (await page.$$(selector)).length;
  assert.deepEqual(
    [await count("#surfaces .surface"), await count("#scores circle"), await count("#plane option")],
    [2, 5, 3],
  );
  await page.click("#methods input");
  await page.select("#level", "median, best to worst");
  await page.select("#plane", "objective 2 and objective 3");
  assert.deepEqual([await count("#surfaces .surface"), await count("#surfaces .band")], [1, 1]);
  assert.deepEqual(await texts(page, "#surfaces .title"), ["objective 2", "objective 3"]);
});

test("one objective leaves the tables and the spread", async () => {
  const page = await scored(([x]) => [x]);
  assert.deepEqual(await texts(page, "section[hidden] h2"), ["Attainment surfaces", "Where they differ"]);
  assert.equal((await page.$$("#scores circle")).length, 5);
});

test("a comparison names its limits, and the runs that found nothing within them", async () => {
  fs.writeFileSync(file("plant.json"), JSON.stringify(flexibleShop(12, 3, 4)));
  const flags = ["--algorithms=auto,nsga2", "--runs=2", "--evaluations=3000", "--limit=makespan=125"];
  shopfront("compare", "plant.json", ...flags, "-o", "runs.html");
  const page = await open("runs.html");
  assert.match((await texts(page, "#facts"))[0], /makespan at most 125/);
  assert.match((await texts(page, "#warnings"))[0], /nsga2: [12] of 2 runs found nothing within the limits/);
});
