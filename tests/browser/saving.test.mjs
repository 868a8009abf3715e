import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { download, field, goTo, headline, open, press, readJson, root, saved, until } from "./harness.mjs";

const threeBins = () => readJson("cases/mix-three-bins-example.json");
const toSaved = (page) => page.getByRole("link", { name: "Saved" }).click();
const records = (page) => page.evaluate(() => Object.keys(localStorage).filter((key) => key.startsWith("windrow:scenario:")).sort().map((key) => localStorage[key]));
const names = async (page) => (await records(page)).map((text) => JSON.parse(text).scenario.name).sort();
const upload = (page, buffer) => page.getByLabel("Open a backup or scenario").setInputFiles({ name: "file.json", mimeType: "application/json", buffer });

test("scenarios are duplicated, renamed, and deleted with undo", async (t) => {
  const { page } = await open(t, "mix/saved", { scenario: threeBins() });
  await press(page, "Duplicate");
  await field(page, "name").fill("Next year");
  assert.deepEqual(await names(page), ["Next year", "Three bins"]);
  await press(page, "Delete Next year");
  assert.deepEqual(await names(page), ["Three bins"]);
  await press(page, "Undo");
  assert.deepEqual(await names(page), ["Next year", "Three bins"]);
  assert.equal(await field(page, "name").inputValue(), "Next year");
});

test("one backup restores every planner on another device, and replaces nothing", async (t) => {
  const { page } = await open(t, "route/saved", { scenario: threeBins() });
  await press(page, "Duplicate");
  const [backup, before] = [await download(page, "Back up everything"), await records(page)];
  const other = (await open(t, "mix/saved", { scenario: { ...threeBins(), name: "Already here" } })).page;
  await upload(other, backup);
  await other.getByText("Restored 2 scenarios.").waitFor();
  assert.deepEqual((await records(other)).filter((text) => !text.includes("Already here")).sort(), before.sort());
  await upload(other, backup);
  await other.getByText("Restored 0 scenarios. 2 others already here.").waitFor();
  await upload(other, Buffer.from('{"backup": 2}'));
  await other.getByText("saved by a newer Windrow").waitFor();
  assert.equal((await records(other)).length, 3);
});

test("a link carries the farm in its fragment, and never overwrites the reader's own", async (t) => {
  const { page } = await open(t, "mix/saved", { scenario: threeBins() });
  await press(page, "Share as a link or QR code");
  await page.getByRole("img", { name: "QR code of the link" }).waitFor();
  const link = new URL(await page.getByLabel("Link", { exact: true }).inputValue());
  assert.equal(link.pathname + link.search, "/some/sub-path/");
  const own = { ...threeBins(), truck: { capacity: 60 } };
  const reader = (await open(t, link.hash.slice(2), { scenario: own })).page;
  assert.equal(await headline(reader), "Mixing earns $150 more");
  assert.deepEqual((await records(reader)).map((text) => JSON.parse(text).scenario), [threeBins(), own]);
  await reader.evaluate((hash) => (location.hash = hash.slice(0, -20)), link.hash);
  await reader.getByRole("alert").waitFor();
  assert.equal((await records(reader)).length, 2);
});

for (const [trouble, before] of Object.entries({
  full: () => (Storage.prototype.setItem = () => { throw new DOMException("", "QuotaExceededError"); }),
  blocked: () => Object.defineProperty(globalThis, "localStorage", { get() { throw new DOMException("", "SecurityError"); } }),
})) {
  test(`${trouble} storage is reported, with an offer to download`, async (t) => {
    const { page } = await open(t, "mix/farm", { before });
    await field(page, "bins/0/quantity").fill("1234");
    await page.getByText("Your changes are not being saved").waitFor();
    assert.equal(JSON.parse(await download(page, "Download")).bins[0].quantity, 1234);
    await goTo(page, "Plan");
    assert.match(await headline(page), /^Mixing earns/);
  });
}

test("damaged and newer records are kept and set aside, and the rest opens", async (t) => {
  const { page } = await open(t, "mix", { scenario: threeBins() });
  const unreadable = ['{"record":1,"scenario":{"kind":"mi', '{"record":1,"scenario":{"format":2,"kind":"mix"}}'];
  await page.evaluate(([damaged, newer]) => {
    Object.assign(localStorage, { "windrow:scenario:a": damaged, "windrow:scenario:b": newer, "windrow:setting:mix": "b" });
  }, unreadable);
  await page.reload();
  await page.getByText("Your last farm could not be opened. It was saved by a newer Windrow").waitFor();
  await toSaved(page);
  assert.equal(String(await download(page, "Download it as it is")), unreadable[0]);
  await press(page, "Three bins");
  await goTo(page, "Farm");
  await field(page, "bins/0/quantity").fill("40");
  assert.deepEqual((await records(page)).slice(0, 2), unreadable);
  assert.equal((await records(page)).length, 3);
});

test("two tabs do not overwrite each other", async (t) => {
  const { page, context } = await open(t, "mix/farm", { scenario: threeBins() });
  const second = await context.newPage();
  await second.goto(page.url());
  await field(second, "bins/0/quantity").fill("11");
  await page.waitForFunction(() => document.querySelector("#field-bins-0-quantity").value === "11");
  await field(page, "bins/1/quantity").fill("22");
  assert.deepEqual((await saved(page, "mix")).bins.map((bin) => bin.quantity), [11, 22, 50]);
  // A tab that was frozen hears nothing of a write, as this one hears nothing of its own.
  await page.evaluate(() => (localStorage["windrow:scenario:test"] = localStorage["windrow:scenario:test"].replace(":22", ":33")));
  await field(page, "bins/2/quantity").fill("44");
  await page.getByText("both versions were kept").waitFor();
  const versions = (await records(page)).map((text) => JSON.parse(text).scenario.bins.map((bin) => bin.quantity));
  assert.deepEqual(versions, [[11, 22, 44], [11, 33, 50]]);
});

test("Safari's erasure is warned of once, and persistent storage is asked for", async (t) => {
  const before = () => {
    Object.defineProperty(navigator, "vendor", { value: "Apple Computer, Inc." });
    Object.defineProperty(navigator, "storage", { value: { persist: async () => (globalThis.askedToPersist = true) } });
  };
  const { page } = await open(t, "", { before });
  await page.getByText("Safari erases a site's data after seven days").waitFor();
  await press(page, "Got it");
  await page.reload();
  await press(page, "Use my farm");
  assert.equal(await page.getByText("Safari erases").count(), 0);
  assert.ok(await page.evaluate(() => globalThis.askedToPersist));
});

// These files were written by a release. Never change one: add a folder for a new version.
for (const version of readdirSync(join(root, "tests/fixtures/saved"))) {
  const frozen = (name) => readFileSync(join(root, "tests/fixtures/saved", version, name), "utf8").trim();
  for (const kind of ["mix", "blend", "route", "fertilize"]) {
    test(`${version}: ${kind}'s record, link, file and backup open whole`, async (t) => {
      const { page } = await open(t, `${kind}/saved`);
      const scenario = JSON.parse(frozen(`${kind}.json`));
      const openEntry = () => press(page, scenario.name);
      const ways = [
        () => page.evaluate((text) => (localStorage["windrow:scenario:frozen"] = text), frozen(`${kind}.record`)).then(() => page.reload()).then(openEntry),
        () => page.evaluate((fragment) => (location.hash = fragment), frozen(`${kind}.link`)),
        () => upload(page, Buffer.from(frozen(`${kind}.json`))),
        () => upload(page, Buffer.from(frozen("backup.json"))).then(openEntry),
      ];
      for (const way of ways) {
        await way();
        await page.getByRole("heading", { name: scenario.name, level: 1 }).waitFor();
        await page.locator(".hero").waitFor();
        await until(page);
        assert.deepEqual(await saved(page, kind), scenario);
        await page.evaluate(() => localStorage.clear());
        await toSaved(page);
        await page.reload();
      }
    });
  }
}
