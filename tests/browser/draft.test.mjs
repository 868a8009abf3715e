// The draft that scripts/run serves is put together without Trunk. Build it first with scripts/build --draft.
import assert from "node:assert/strict";
import test from "node:test";
import { ARRIVAL, headline, open, toPlanner } from "./harness.mjs";

test("a draft is styled, plans on arrival, and has the code that a release leaves for later", async (t) => {
  const { page } = await open(t, "", { site: "target/draft-site" });
  assert.match(await headline(page), ARRIVAL);
  assert.notEqual(await page.locator(".hero").first().evaluate((hero) => getComputedStyle(hero).borderRadius), "0px");
  await toPlanner(page, "Fertilize");
  await page.getByText(/more than one flat rate/).first().waitFor();
});
