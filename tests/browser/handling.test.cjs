// The page in use: going back, clicking, on a phone, and on paper.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const { test } = require("node:test");
const { pathToFileURL } = require("node:url");
const harness = require("./harness.cjs");
const { MARCH, flexibleShop, order } = require("./plants.cjs");

const { cells, clickOn, file, follow, inChart, inFirefox, painted, shopfront, solved, texts, written } = harness;

const LATHES = [1, 2, 12].map((number) => `CNC Lathe ${number} (Hall A, beside the north gate and the tool store)`);
const ORDERS = ["left", "right"].map(
  (side) => `Gearbox housing for the harbour crane, ${side}, as drawn in revision C`,
);
const lathes = () => ({
  ...MARCH,
  machines: LATHES.map((name) => ({ name })),
  jobs: [
    ...ORDERS.map((name, at) => order(name, LATHES[at], 300, { due: 100 })),
    order("Shaft", LATHES[2], 600, { due: 100 }),
    order("Pin", LATHES[2], 200, { due: 2000, release: 600 }),
  ],
});
const PHONE = { width: 360, height: 700, hasTouch: true };

/** The cells and charts that reach beyond their section. */
const outOfView = (page) =>
  page.$$eval("td, #gantt, code", (nodes) => {
    const edge = (node) => Math.min(innerWidth, node.closest("section").getBoundingClientRect().right);
    return nodes.filter((node) => node.getBoundingClientRect().right > edge(node)).map((node) => node.textContent);
  });

test("the command on the page writes the schedule on show again", async () => {
  const [page, { front }] = await solved(
    flexibleShop(12, 3, 4),
    "--threads=2",
    "--seed=7",
    "--limit=makespan=900",
    "--objectives=tardiness,setup-time",
  );
  assert.match((await texts(page, "#facts"))[0], /makespan at most 900.*seed 7, 2 threads/);
  assert.ok(front.length > 1);
  await page.focus("#plot");
  await page.keyboard.press("End");
  const [program, ...words] = (await texts(page, "#command"))[0].replaceAll("'", "").split(" ");
  assert.deepEqual([program, ...words.slice(-4)], ["shopfront", "--pick", `${front.length}`, "-o", "dispatch.xlsx"]);
  shopfront(...words, "-o", "again.json");
  assert.deepEqual(JSON.parse(fs.readFileSync(file("again.json"), "utf8")).front, front);
});

test("after Back, the menus show what the charts draw", async () => {
  const [page] = await solved(flexibleShop(12, 3, 4), "--objectives=makespan,tardiness,setup-time");
  await page.select("#across", "setup-time");
  await page.select("#colour", "family");
  fs.writeFileSync(file("other.html"), "<!doctype html><link rel=icon href=data:,><p>Elsewhere");
  // A page that listens for this is loaded anew, as one that has dropped out of the browser's cache is.
  await page.evaluate(() => addEventListener("unload", () => {}));
  page.removeAllListeners("request");
  await page.goto(pathToFileURL(file("other.html")).href);
  await page.goBack();
  await painted(page);
  const chosen = await page.$$eval("#across, #up, #colour", (menus) => menus.map((menu) => menu.value));
  assert.deepEqual(await texts(page, "#plot .title"), [chosen[1], chosen[0]]);
  assert.equal((await texts(page, "#legend span"))[0], chosen[2] === "family" ? "f0" : "on time");
});

test("points that coincide are counted, and clicks go through them from the balanced one", async () => {
  // Every order of the jobs of A, B and C is a point, and D's machine is its own, so all share its makespan.
  const jobs = ["A", "B", "C"].map((agent, at) => order(agent, "Saw", 2 + at, { agent }));
  const plant = {
    machines: [{ name: "Saw" }, { name: "Kiln" }],
    jobs: [...jobs, order("D", "Kiln", 5, { agent: "D" })],
  };
  const [page, { front }] = await solved(plant, "--objectives=makespan@D,makespan@A,makespan@B,makespan@C");
  const which = async () => Number((await texts(page, "#which"))[0].split(" ")[1]);
  const balanced = await which();
  const stack = front.flatMap(({ values }, row) => (values[1] === front[balanced - 1].values[1] ? [row + 1] : []));
  assert.equal(stack.length, 2);
  assert.deepEqual(await texts(page, "#plot .stacked"), ["×2", "×2"]);
  assert.deepEqual(await texts(page, "#stack button"), stack.filter((row) => row !== balanced).map(String));
  await page.focus("#plot");
  for (const key of ["Home", "End"]) if (stack.includes(await which())) await page.keyboard.press(key);
  const seen = [];
  for (let click = 0; click < 3; click++) {
    await page.click("#plot .knee");
    seen.push(await which());
  }
  assert.deepEqual(seen, [balanced, stack.find((row) => row !== balanced), balanced]);
});

test("long names are cut so that they differ, and push no time out of view", async () => {
  const [page] = await solved(lathes());
  await follow(page, ORDERS[0]);
  await page.click("#fit");
  await clickOn(page, (await written(page)).rows[0].text);
  for (const width of [1400, 1210, 1000, 770, 360]) {
    await page.setViewport({ width, height: 800 });
    const labels = (await written(page)).rows.map(({ text }) => text);
    assert.deepEqual(
      labels.slice(0, 3).map((label) => label.match(/\d+/)[0]),
      ["1", "2", "12"],
    );
    assert.ok(
      labels.some((label) => label.includes("left")) && labels.some((label) => label.includes("right")),
      `${labels}`,
    );
    assert.deepEqual(await outOfView(page), [], `${width} wide`);
  }
});

test("a double click zooms, and leaves the followed job as it was", async () => {
  const [page] = await solved(lathes());
  await follow(page, "Pin");
  await page.click("#fit");
  const before = (await written(page)).axis;
  await clickOn(page, "Shaft", { count: 2 });
  assert.notDeepEqual((await written(page)).axis, before);
  assert.deepEqual(await texts(page, "#route h2"), ["Job Pin"]);
});

if (!inFirefox) {
  test("on a phone the chart can be pinched, and a tip stays off the tables", async () => {
    const [page] = await solved(lathes());
    await page.setViewport(PHONE);
    await page.$eval("#chart", (chart) => chart.scrollIntoView());
    const shaft = (await written(page)).rows.find(({ text }) => text === "Shaft");
    const [x, y] = await inChart(page, shaft.x + 60, shaft.y);
    await page.touchscreen.tap(x, y);
    await page.waitForSelector("#tip:not([hidden])");
    const [tip, route] = await Promise.all(["#tip", "#route"].map(async (id) => (await page.$(id)).boundingBox()));
    assert.ok(tip.y + tip.height <= route.y);
    await page.evaluate(() => scrollBy(0, -5));
    await page.waitForSelector("#tip[hidden]");

    const before = (await written(page)).axis;
    const session = await page.createCDPSession();
    const touch = (type, apart) => {
      const touchPoints = apart ? [-apart, apart].map((aside, id) => ({ id, x: x + 30 + aside, y })) : [];
      return session.send("Input.dispatchTouchEvent", { type, touchPoints });
    };
    await touch("touchStart", 20);
    for (const apart of [40, 60, 80]) await touch("touchMove", apart);
    await touch("touchEnd");
    const minutes = (axis) =>
      axis.filter(({ text }) => /^\d\d:/.test(text)).map(({ text, x }) => [60 * text.slice(0, 2) + +text.slice(3), x]);
    const scale = ([first, second]) => (second[1] - first[1]) / (second[0] - first[0]);
    const factor = scale(minutes((await written(page)).axis)) / scale(minutes(before));
    assert.ok(Math.abs(factor - 4) < 0.1, `${factor}`);
    assert.deepEqual(await texts(page, "#route h2"), ["Job Shaft"]);
  });
}

test("a print has the whole plan, says what is only a part, and names the plan and the schedule", async () => {
  const [page] = await solved(lathes());
  const print = () => page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  const firstSheet = () => page.$eval("#sheets canvas + canvas", (canvas) => canvas.toDataURL());
  await print();
  const whole = await firstSheet();
  assert.deepEqual(await texts(page, "#sheets h2"), ["The whole plan"]);
  await follow(page, "Pin");
  await print();
  assert.equal(await firstSheet(), whole);
  assert.match(
    (await texts(page, "#sheets h2"))[1],
    /^A part of the plan, from Mon 2 Mar.* to Mon 2 Mar.*, following Pin$/,
  );
  assert.deepEqual(await texts(page, "#running"), ["plant.json · Schedule 1 of 1"]);
  assert.equal((await cells(page, "#late")).length, 3);
});
