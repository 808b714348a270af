const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const { cells, follow, painted, shown, texts } = require("./harness.cjs");

const fixture = (name) => fs.readFileSync(path.join(__dirname, "..", "formats", "fixtures", name), "utf8");

async function workshop(edit = (text) => text) {
  const page = await shown(edit(fixture("workshop.json")), edit(fixture("workshop-plan.json")));
  await page.$eval("#fold", (box) => box.click());
  return page;
}

/** The chart has the rows Press, Bench, Fitters, Setter and Jig, and shows 390 to 1820 with a margin of 1%. */
const ROW = 44;

/** The minutes from and to which a line of pixels has a colour, found from where the fixed work starts and the last ends. */
async function minutesWith(page, y, colour) {
  await painted(page);
  return page.$eval(
    "#gantt canvas:nth-child(2)",
    (canvas, y, colour) => {
      const having = (y, colour) => {
        const { data } = canvas.getContext("2d").getImageData(0, y, canvas.width, 1);
        return [...Array(canvas.width).keys()].filter((x) => colour.every((value, at) => data[4 * x + at] === value));
      };
      const perMinute = (canvas.width - having(17, [196, 200, 207])[0]) / (1430 * 1.01);
      // A bar ends past its last pixel and the pixel that parts it from the next.
      const found = having(y, colour);
      return [found[0], found.at(-1) + 2].map((x) => 1834.3 - (canvas.width - x) / perMinute);
    },
    y,
    colour,
  );
}

const near = (found, expected) =>
  expected.forEach((minute, end) => assert.ok(Math.abs(found.at(-end) - minute) < 5, `${found.at(-end)} is ${minute}`));

test("each resource has a row with its load", async () => {
  const page = await workshop();
  // The fitters are there for 470 minutes, and work 30 + 2 × 100 + 20 + 240 of their 940.
  assert.deepEqual(await cells(page, "#resources"), [
    ["Fitters", "2", "2", "4", "0", "52%"],
    ["Setter", "1", "1", "0", "1", "7%"],
    ["Jig", "1", "1", "1", "0", "2%"],
  ]);
  // Only the wheel, which is on time, takes both fitters.
  near(await minutesWith(page, 2 * ROW + 10, [156, 199, 234]), [420, 520]);
  near(await minutesWith(page, 3 * ROW + 22, [59, 63, 70]), [420, 465]);

  const box = await (await page.$("#gantt canvas:nth-child(2)")).boundingBox();
  await page.mouse.click(box.x + box.width * 0.6, box.y + 2 * ROW + 35);
  assert.deepEqual(await texts(page, "#tip strong"), ["Bike"]);
  assert.ok((await texts(page, "#tip dd")).includes("Fitters"));
  await page.mouse.move(box.x + 5, box.y + 3 * ROW + 20);
  assert.deepEqual(await texts(page, "#tip strong, #tip dd"), ["Setter", "1", "1", "0", "1", "7%"]);
});

test("a followed assembly is linked to its parts, and a part to its assembly", async () => {
  const page = await workshop();
  const LINK = [11, 98, 164];
  const hasLinks = async () => {
    await painted(page);
    return page.$eval(
      "#gantt canvas:nth-child(2)",
      (canvas, colour) => {
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        return data.some((_, at) => at % 4 === 0 && colour.every((value, channel) => data[at + channel] === value));
      },
      LINK,
    );
  };
  assert.equal(await hasLinks(), false);
  assert.deepEqual(
    (await follow(page, "Bike")).map((row) => row[5]),
    ["Fitters, Jig", "Fitters"],
  );
  assert.equal(await hasLinks(), true);
  assert.deepEqual(await texts(page, "#route .links"), ["Waits for Frame, Wheel"]);
  await page.click("#route .links button");
  assert.deepEqual(await texts(page, "#route h2, #route .links"), ["Job Frame", "Goes into Bike"]);
});

test("a missed deadline is named and marked, and names stay text", async () => {
  const name = "<img src=x onerror=alert(1)>";
  const page = await workshop((text) => text.replaceAll("Bike", name).replaceAll("Jig", `${name}2`));
  assert.match((await texts(page, "#warnings"))[0], /misses deadlines/);
  assert.deepEqual(await cells(page, "#missed"), [
    [name, "2", "Tue 3 Mar 2026, 06:00", "Tue 3 Mar 2026, 06:20", "20 min"],
  ]);
  assert.equal((await cells(page, "#resources"))[2][0], `${name}2`);
  assert.ok((await texts(page, "#legend span")).includes("past its deadline"));
  near(await minutesWith(page, ROW + 2, [179, 0, 27]), [1800, 1820]);
});
