// Makes pages with the built command and opens them from file:// in headless Chromium, or in Firefox if FIREFOX names it.
// .ci/checks/pages.sh runs the tests.
const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { after, afterEach, before } = require("node:test");
const { pathToFileURL } = require("node:url");
const puppeteer = require("puppeteer-core");

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "shopfront-pages-"));
const faults = [];
const pages = [];
const inFirefox = Boolean(process.env.FIREFOX);
let browser;

before(async () => {
  // Chromium's sandbox refuses to start as root.
  const args = process.getuid?.() === 0 ? ["--no-sandbox"] : [];
  const options = inFirefox
    ? { browser: "firefox", executablePath: process.env.FIREFOX }
    : { executablePath: process.env.CHROMIUM, args, pipe: true };
  const env = { ...process.env, TZ: "America/St_Johns" };
  browser = await puppeteer.launch({ ...options, env, timeout: 0 });
});
afterEach(async () => {
  await Promise.all(pages.splice(0).map((page) => page.close()));
  assert.deepEqual(faults.splice(0), []);
});
after(async () => {
  await browser.close();
  fs.rmSync(folder, { recursive: true });
});

const file = (name) => path.join(folder, name);
const shopfront = (...args) => execFileSync(process.env.SHOPFRONT, args, { cwd: folder, stdio: "pipe" });

/** Opens a page offline. Any error, dialog or request of its own fails the test. */
async function open(name) {
  const [page, url] = [await browser.newPage(), pathToFileURL(file(name)).href];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("dialog", (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page.on(
    "request",
    (request) => request.url() === url || request.url().startsWith("data:") || faults.push(request.url()),
  );
  pages.push(page);
  if (!inFirefox) await page.setOfflineMode(true);
  await page.setViewport({ width: 1400, height: 900 });
  await page.goto(url, { timeout: 0 });
  return page;
}

/** Solves an instance, and gives its page and its result. */
async function solved(instance, ...flags) {
  fs.writeFileSync(file("plant.json"), JSON.stringify(instance));
  shopfront(
    "solve",
    "plant.json",
    ...(flags.some((flag) => flag.startsWith("--threads")) ? [] : ["--threads=1"]),
    "--evaluations=20000",
    "-o",
    "page.html",
    "-o",
    "result.json",
    ...flags,
  );
  return [await open("page.html"), JSON.parse(fs.readFileSync(file("result.json"), "utf8"))];
}

/** Gives the page of a plan made elsewhere, through the example that is built beside the command. */
function shown(instance, result) {
  fs.writeFileSync(file("plant.json"), instance);
  fs.writeFileSync(file("result.json"), result);
  const example = path.join(path.dirname(process.env.SHOPFRONT), "examples", "show_a_plan");
  fs.writeFileSync(file("page.html"), execFileSync(example, ["plant.json", "result.json"], { cwd: folder }));
  return open("page.html");
}

const texts = (page, selector) => page.$$eval(selector, (nodes) => nodes.map((node) => node.textContent.trim()));
const cells = (page, selector) =>
  page.$$eval(`${selector} tbody tr`, (rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
const painted = (page) =>
  page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

/** What the chart writes when it is next drawn: the axis's texts, and the rows' with their places. */
async function written(page) {
  await painted(page);
  return page.evaluate(async () => {
    const { prototype } = CanvasRenderingContext2D;
    const { fillText } = prototype;
    const found = { axis: [], rows: [] };
    prototype.fillText = function (text, x, y) {
      found[this.canvas.className === "axis" ? "axis" : "rows"].push({ text, x, y });
      fillText.call(this, text, x, y);
    };
    dispatchEvent(new Event("resize"));
    await new Promise(requestAnimationFrame);
    prototype.fillText = fillText;
    return found;
  });
}

/** The smallest box around the pixels of the chart's first band that pass a test, which is given as its source. */
async function boxOf(page, isWanted) {
  await painted(page);
  const find = `(canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    let box = null;
    for (let at = 0; at < data.length; at += 4) {
      if (data[at + 3] === 0 || !(${isWanted})(data[at], data[at + 1], data[at + 2])) continue;
      const x = (at / 4) % canvas.width;
      const y = Math.floor(at / 4 / canvas.width);
      box = { left: Math.min(box?.left ?? x, x), right: Math.max(box?.right ?? x, x), top: box?.top ?? y, bottom: y };
    }
    return box;
  }`;
  return page.evaluate(`(${find})(document.querySelector("#gantt canvas:nth-child(2)"))`);
}
const boxWith = (page, [red, green, blue]) =>
  boxOf(page, `(r, g, b) => r === ${red} && g === ${green} && b === ${blue}`);

/** A place in the chart's first band, as a place in the window. */
async function inChart(page, x, y) {
  const box = await (await page.$("#gantt canvas:nth-child(2)")).boundingBox();
  return [box.x + x, box.y + y];
}

/** Clicks the chart where it writes a text. */
async function clickOn(page, label, options) {
  const { x, y } = (await written(page)).rows.find(({ text }) => text === label);
  await page.mouse.click(...(await inChart(page, x + 4, y)), options);
}

/** The lines of the tip, by their names. */
const tipLines = (page) =>
  page.$$eval("#tip dt", (names) =>
    Object.fromEntries(names.map((name) => [name.textContent, name.nextSibling.textContent])),
  );

async function follow(page, name) {
  await page.$eval("#search", (box, name) => void ((box.value = name), box.dispatchEvent(new Event("change"))), name);
  return cells(page, "#route");
}

module.exports = {
  boxOf,
  boxWith,
  cells,
  clickOn,
  file,
  follow,
  inChart,
  inFirefox,
  open,
  painted,
  shopfront,
  shown,
  solved,
  texts,
  tipLines,
  written,
};
