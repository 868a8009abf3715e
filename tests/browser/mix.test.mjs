import assert from "node:assert/strict";
import test from "node:test";
import { download, field, goTo, headline, open, press, readJson, saved, unfold, until } from "./harness.mjs";

const threeBins = () => readJson("cases/mix-three-bins-example.json");

test("it opens on the Montana farm, solved, with three sharp charts", async (t) => {
  const { page } = await open(t, "", { deviceScaleFactor: 3 });
  assert.equal(await headline(page), "Mixing earns $13,618 more");
  assert.match(await page.locator(".hero").textContent(), /\$501,813.*\$488,195.*No plan can earn more/);
  const charts = await page.locator("canvas").evaluateAll((canvases) =>
    canvases.map((canvas) => ({
      ratio: canvas.width / canvas.clientWidth,
      inked: canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.some((byte) => byte > 0),
    })),
  );
  assert.deepEqual(charts, Array(3).fill({ ratio: 3, inked: true }));
  await page.locator("canvas").nth(1).tap({ position: { x: 30, y: 30 } });
  assert.match(await page.locator(".readout").nth(1).textContent(), /bu from Bin \d+, in \d+ loads? of .* to Elevator 1/);
});

test("a new grower types three bins, gets a plan, and finds it after a reload", async (t) => {
  const { page } = await open(t);
  await press(page, "Use my farm");
  for (const [bin, [bushels, protein]] of [["4,000", "13.2"], ["2500", "14,1"], ["3000", "17%"]].entries()) {
    await field(page, `bins/${bin}/quantity`).fill(bushels);
    await field(page, `bins/${bin}/quality/protein`).pressSequentially(protein);
  }
  await goTo(page, "Plan");
  const answer = await headline(page);
  assert.match(answer, /^Mixing earns \$[\d,]+ more$/);
  await page.getByText("Likely, 8 times in 10").waitFor();
  const farm = await saved(page, "mix");
  assert.deepEqual(farm.bins.map((bin) => [bin.quantity, bin.quality.protein]), [[4000, 13.2], [2500, 14.1], [3000, 17]]);
  assert.deepEqual(farm.test_error, { protein: 0.2 });
  await page.reload();
  assert.equal(await headline(page), answer);
});

test("an edit re-solves, redraws the curve, and leaves the sample as it was", async (t) => {
  const { page } = await open(t, "mix/saved");
  await press(page, "Three bins");
  assert.equal(await headline(page), "Mixing earns $150 more");
  await goTo(page, "Farm");
  const curve = () => page.locator("canvas").evaluate((canvas) => canvas.toDataURL());
  const before = await curve();
  await field(page, "elevators/0/schedules/0/above/amount").fill("3");
  await page.getByText("Mixing earns $200 more").waitFor();
  assert.notEqual(await curve(), before);
  assert.equal((await saved(page, "mix")).name, "Three bins (my copy)");
});

test("bad input is flagged beside its field and kept, and the old plan is marked out of date", async (t) => {
  const { page } = await open(t, "mix/farm", { scenario: threeBins() });
  await until(page);
  const note = (path) => field(page, path).locator("xpath=../../p").textContent();
  for (const [path, typed, expected] of [
    ["bins/0/quality/protein", "130", /130% is not a possible protein/],
    ["bins/0/quantity", "-4", /negative/],
    ["bins/0/quantity", "", /missing/],
    ["elevators/0/schedules/0/above/step", "0", /above 0/],
    ["bins/1/name", "Bin 1", /already used/],
  ]) {
    const was = await field(page, path).inputValue();
    await field(page, path).fill(typed);
    await field(page, path).and(page.locator("[aria-invalid]")).waitFor();
    assert.match(await note(path), expected);
    assert.equal(await field(page, path).inputValue(), typed);
    await field(page, path).fill(was);
    await until(page);
  }
  await field(page, "bins/2/quantity").fill("5o");
  await goTo(page, "Plan");
  await page.locator(".screen.stale .hero").waitFor();
  await page.reload();
  await press(page, "Show me");
  await page.locator("#field-bins-2-quantity:focus").waitFor();
  assert.equal(await field(page, "bins/2/quantity").inputValue(), "5o");
});

test("a new site asks for its haul cost", async (t) => {
  const { page } = await open(t, "mix/farm", { scenario: threeBins() });
  await unfold(page);
  await field(page, "bins/2/site").selectOption({ label: "A new site…" });
  await page.locator(".statusbar").getByText('no haul cost from "Site 2"').waitFor();
  await field(page, "elevators/0/haul/Site 2/per_unit").fill("0.5");
  await page.getByText("Mixing earns $175 more").waitFor();
});

test("Stop ends a long solve with a valid plan", async (t) => {
  const { page } = await open(t, "mix", { scenario: readJson("cases/mix-semi-160.json") });
  await page.getByRole("heading", { name: /^Mixing earns/ }).waitFor();
  await page.getByRole("progressbar", { name: "Planning" }).waitFor();
  await press(page, "Stop");
  await page.getByText("Stopped early").waitFor();
  const rows = String(await download(page, "Download CSV")).trim().split("\n").slice(1);
  const profit = rows.reduce((sum, row) => sum + Number(row.split(",").at(-2)), 0);
  assert.equal(await page.locator(".hero dd").first().textContent(), `$${Math.round(profit).toLocaleString("en-US")}`);
});

test("ticks lower the bins, survive edits and a restart, and can be undone", async (t) => {
  const { page } = await open(t, "mix/haul", { scenario: threeBins() });
  await page.getByText("3,000 lb, to 6,000 lb in all").first().waitFor();
  await press(page, "Tick off");
  await page.getByText("1 load to go, earning $600").waitFor();
  await press(page, "Ticket…");
  await page.getByLabel("Net weight (lb)").fill("5,400");
  await page.getByLabel("Protein (%)").fill("11.9");
  await press(page, "Tick off this load");
  await page.getByText("2 loads: 190 bu, worth about $760").waitFor();
  await page.getByText("1 load to go, earning $60.").waitFor();
  await goTo(page, "Farm");
  await field(page, "bins/1/name").fill("Middle");
  await press(page, "Remove Bin 1");
  await page.reload();
  await goTo(page, "Haul");
  await page.getByText("50 bu Bin 1 (removed) + 50 bu Middle").waitFor();
  await press(page, "Untick load 2");
  await page.getByText("1 load to go, earning $600").waitFor();
});

test("a load edited by hand shows what it costs", async (t) => {
  const { page } = await open(t, "mix/haul", { scenario: threeBins() });
  await press(page, "Edit…");
  await page.getByText("It costs nothing against the best plan").waitFor();
  await page.getByLabel("Then from").selectOption("Bin 3");
  await page.getByText("It costs $200 against the best plan").waitFor();
  await page.getByLabel("Draw 1").fill("70");
  await page.getByText(/overdrawn by 20 bu/).waitFor();
});

test("Decide tries prices without saving them, and answers its questions", async (t) => {
  const { page } = await open(t, "mix/decide", { scenario: threeBins() });
  await page.getByRole("slider", { name: "Elevator" }).fill("0.5");
  await page.getByText("+$100").waitFor();
  assert.equal((await saved(page, "mix")).elevators[0].base_price, 4);
  await page.getByRole("table", { name: "Worth at the margin" }).getByText("Bin 3").waitFor();
  await field(page, "tester/price").fill("300");
  await page.getByText("It would take 2 seasons").waitFor();
  await press(page, "Find out");
  await page.getByText("A third bin in a load adds nothing").waitFor();
  await press(page, "Keep these prices");
  assert.equal((await saved(page, "mix")).elevators[0].base_price, 4.5);
});

test("templates and contracts are entered on the page", async (t) => {
  const { page } = await open(t, "mix/farm", { scenario: threeBins() });
  await unfold(page);
  await page.getByLabel("Add a schedule").selectOption("Dockage, off the weight");
  for (const bin of [0, 1, 2]) await field(page, `bins/${bin}/quality/dockage`).fill("2");
  await page.getByText("Mixing earns $147 more").waitFor();
  await press(page, "Add a contract");
  for (const [path, typed] of [["quantity", "80"], ["price", "7"], ["limits/protein/min", "12.5"]]) await field(page, `contracts/0/${path}`).fill(typed);
  await page.locator(".field.invalid").getByText("is 30 bu short").waitFor();
});

test("converting to tonnes and back keeps the plan's worth and the figures typed", async (t) => {
  const farm = readJson("cases/mix-montana-2017.json");
  const { page } = await open(t, "mix/farm", { scenario: farm });
  await page.getByLabel("Units", { exact: true }).selectOption("metric");
  assert.equal(await field(page, "truck/capacity").inputValue(), "217.724338");
  await goTo(page, "Plan");
  assert.equal(await headline(page), "Mixing earns $13,618 more");
  await goTo(page, "Farm");
  await page.getByLabel("Units", { exact: true }).selectOption("us");
  assert.deepEqual(await saved(page, "mix"), farm);
});

test("names stay text", async (t) => {
  const farm = threeBins();
  [farm.bins[0].name, farm.bins[2].name] = ['<img src=x onerror="alert(1)">', "=SUM(A1)"];
  const { page } = await open(t, "mix", { scenario: farm });
  await page.getByText('50 bu from <img src=x onerror="alert(1)">').waitFor();
  assert.equal(await page.locator("main img").count(), 0);
  await until(page);
  assert.match(String(await download(page, "Download CSV")), /,'=SUM\(A1\),/);
});
