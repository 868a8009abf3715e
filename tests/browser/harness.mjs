// Drives the built site in real Chromium, at phone size, under a sub-path. Build it first with scripts/build.
// Run one file with: node --test tests/browser/mix.test.mjs
import assert from "node:assert/strict";
import { mkdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { serve } from "../../scripts/lib/serve.mjs";

export const root = fileURLToPath(new URL("../../", import.meta.url));
const cache = process.env.WINDROW_CACHE ?? join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "windrow");
export const tool = createRequire(join(cache, "node", "package.json"));

/** The wasm files that are downloaded after the first plan. */
export const LATER_PIECE = /\/(split|chunk)_.*\.wasm$/;

/** What a first visit says. */
export const ARRIVAL = /^Mixing earns (about )?\$[\d,]+ more$/;

export const readJson = (path) => JSON.parse(readFileSync(join(root, path), "utf8"));

export function launch(args = []) {
  const quiet = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
  return tool("playwright-core").chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium", args: [...quiet, ...args] });
}

/**
 * Opens the site for the test `t`, which then fails on any page error or any request to another site.
 * `site` is its folder. `scenario` is saved and opened first. `before` is a function to run in the page before the app.
 * The service worker is on only with `offline`. Anything else goes to Playwright's newContext.
 */
export async function open(t, route = "", { site = "dist", scenario, before, alter, redirectIndex, offline = false, allowErrors = false, ...options } = {}) {
  const server = await serve(join(root, site), { base: "/some/sub-path/", alter, redirectIndex });
  const browser = await launch();
  const context = await browser.newContext({
    viewport: { width: 360, height: 740 },
    hasTouch: true,
    serviceWorkers: offline ? "allow" : "block",
    ...options,
  });
  context.setDefaultTimeout(1000 * Number(process.env.PATIENCE ?? 60));
  const faults = [];
  context.on("weberror", (error) => faults.push(String(error.error())));
  context.on("console", (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
  context.on("request", (request) => request.url().includes(new URL(server.url).origin) || faults.push(`asked for ${request.url()}`));
  t.after(async () => {
    await browser.close();
    server.close();
    if (!allowErrors) assert.deepEqual(faults, []);
  });
  if (scenario) await context.addInitScript(saveOnce, scenario);
  if (before) await context.addInitScript(before);
  const page = await context.newPage();
  await page.goto(`${server.url}#/${route}`);
  return { page, context, server };
}

function saveOnce(scenario) {
  if (location.protocol === "about:" || localStorage.getItem("seeded")) return;
  localStorage.setItem("seeded", "yes");
  localStorage.setItem("windrow:scenario:test", JSON.stringify({ record: 1, scenario }));
  localStorage.setItem(`windrow:setting:${scenario.kind}`, "test");
}

/** Waits until the solve is in `state`: settled, solving, problem or stale. */
export async function until(page, state = "settled") {
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(resolve)));
  await page.locator(`.statusbar[data-state=${state}]`).waitFor({ state: "attached" });
}

export const goTo = (page, tab) => page.getByRole("navigation", { name: "Screens" }).getByRole("link", { name: tab, exact: true }).click();

export const press = (page, name) => page.getByRole("button", { name, exact: true }).first().click();

/** The field for a path in the scenario, such as "bins/0/quantity". */
export const field = (page, path) => page.locator(`#field-${path.replaceAll("/", "-").replaceAll(" ", "-x20")}`);

/** Opens the row of a list whose title is `name`. */
export const tap = (page, name) => page.locator(".list-row", { has: page.getByText(name, { exact: true }) }).filter({ visible: true }).first().click();

/** Closes the panel on top. */
export async function done(page) {
  const before = await page.locator("dialog.panel").count();
  await page.locator("dialog.panel .done").last().click();
  await page.waitForFunction((before) => document.querySelectorAll("dialog.panel").length < before, before);
}

/** Opens the list of farms, harvests or fields. */
export const toLibrary = (page) => page.locator("a.library").click();

/** Switches planner as a phone does. */
export async function toPlanner(page, name) {
  await page.getByRole("button", { name: /^Planners/ }).click();
  await tap(page, name);
}

export async function headline(page) {
  await until(page);
  return page.locator(".hero h2").first().textContent();
}

/** The open scenario of a planner, as saved. */
export const saved = (page, kind) =>
  page.evaluate((kind) => JSON.parse(localStorage.getItem(`windrow:scenario:${localStorage.getItem(`windrow:setting:${kind}`)}`)).scenario, kind);

/** The bytes of the file that pressing a button downloads. */
export async function download(page, button) {
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  return readFileSync(await file.path());
}

/** Waits until the screen itself is there, and not the notice that stands in while it downloads. */
export async function opened(page) {
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(resolve)));
  await page.locator("main:not(:has(.downloading))").waitFor();
}

export async function unfold(page) {
  await opened(page);
  await page.evaluate(() => document.querySelectorAll("details").forEach((details) => (details.open = true)));
}

const LOOKS = [[360, "light"], [768, "dark"], [1280, "light"], [360, "dark"]];

/** `assertAccessible` on a phone, a tablet and a laptop, in light and dark. It ends on the phone. */
export async function assertAccessibleInEveryLook(page) {
  for (const [width, colorScheme] of LOOKS) {
    await page.setViewportSize({ width, height: 740 });
    await page.emulateMedia({ colorScheme });
    await assertAccessible(page);
  }
}

/** No axe-core violation and no sideways scroll, as the screen stands. */
export async function assertAccessible(page) {
  await opened(page);
  await page.evaluate(tool("axe-core").source);
  const { violations } = await page.evaluate(() => globalThis.axe.run({ resultTypes: ["violations"] }));
  assert.deepEqual(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`), [], page.url());
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${page.url()} scrolls sideways`);
}

/** Writes screenshots/NAME-WIDTH-SCHEME.png, to look at. */
export async function screenshot(page, name, { width = 360, scheme = "light", fullPage = true } = {}) {
  mkdirSync(join(root, "screenshots"), { recursive: true });
  await page.setViewportSize({ width, height: 740 });
  await page.emulateMedia({ colorScheme: scheme });
  await page.waitForTimeout(200);
  await page.screenshot({ path: join(root, "screenshots", `${name}-${width}-${scheme}.png`), fullPage });
}
