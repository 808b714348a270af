// Makes pages with the built command and opens them in headless Chromium. .ci/checks/pages.sh runs the tests.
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
let browser;

before(async () => {
  // Chromium's sandbox refuses to start as root.
  const args = process.getuid?.() === 0 ? ["--no-sandbox"] : [];
  browser = await puppeteer.launch({ executablePath: process.env.CHROMIUM, args, pipe: true, timeout: 0 });
});
afterEach(() => assert.deepEqual(faults.splice(0), []));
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
  await page.setOfflineMode(true);
  await page.setViewport({ width: 1400, height: 900 });
  await page.emulateTimezone("America/St_Johns");
  await page.goto(url, { timeout: 0 });
  return page;
}

/** Solves an instance, and gives its page and its result. */
async function solved(instance, ...flags) {
  fs.writeFileSync(file("plant.json"), JSON.stringify(instance));
  shopfront(
    "solve",
    "plant.json",
    "--threads=1",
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

async function follow(page, name) {
  await page.$eval("#search", (box, name) => void ((box.value = name), box.dispatchEvent(new Event("change"))), name);
  return cells(page, "#route");
}

module.exports = { cells, file, follow, open, painted, shopfront, shown, solved, texts };
