// Every screen of every planner, as a new user meets it.
import assert from "node:assert/strict";
import test from "node:test";
import { assertAccessible, headline, open, unfold, until } from "./harness.mjs";

const LOOKS = [[360, "light"], [768, "dark"], [1280, "light"], [360, "dark"]];

async function assertAccessibleInEveryLook(page) {
  for (const [width, colorScheme] of LOOKS) {
    await page.setViewportSize({ width, height: 740 });
    await page.emulateMedia({ colorScheme });
    await assertAccessible(page);
  }
}

const smallTargets = (page) =>
  page.locator("button, .button, nav a, select, summary, input[type=text], .toggle").evaluateAll((controls) =>
    controls.filter((control) => control.checkVisibility() && control.getBoundingClientRect().height < 43.5).map((control) => control.outerHTML),
  );

for (const planner of ["mix", "blend", "route", "fertilize"]) {
  test(`${planner}: every screen passes axe-core and fits, with thumb-sized controls`, async (t) => {
    const { page } = await open(t, planner);
    await until(page);
    for (const link of [...(await page.locator(".tabs a").all()), page.getByRole("link", { name: "Saved" })]) {
      await link.click();
      await link.and(page.locator("[aria-current]")).waitFor();
      await page.getByRole("progressbar").first().waitFor({ state: "hidden" });
      await unfold(page);
      await assertAccessibleInEveryLook(page);
      assert.deepEqual(await smallTargets(page), []);
    }
  });

  test(`${planner}: the plan prints in light colours, with no controls and no row left out`, async (t) => {
    const { page } = await open(t, planner, { colorScheme: "dark" });
    await until(page);
    await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
    assert.equal(await page.getByRole("button", { name: /^Show more/ }).count(), 0);
    await page.emulateMedia({ media: "print" });
    assert.equal(await page.locator("button:visible, nav:visible").count(), 0);
    assert.equal(await page.locator(".hero h2").first().evaluate((heading) => getComputedStyle(heading).color), "rgb(28, 35, 30)");
  });
}

test("a farm is entered by keyboard alone", async (t) => {
  const { page } = await open(t, "", { viewport: { width: 1280, height: 740 }, hasTouch: false });
  await until(page);
  const tabTo = async (target, key = "Tab") => {
    await target.waitFor();
    for (let presses = 0; !(await target.evaluate((element) => element === document.activeElement)); presses++) {
      assert.ok(presses < 60, "it cannot be reached");
      await page.keyboard.press(key);
    }
  };
  await tabTo(page.getByRole("button", { name: "Use my farm" }));
  await page.keyboard.press("Enter");
  for (const [bin, protein] of ["13", "14", "17"].entries()) {
    await tabTo(page.locator(`#field-bins-${bin}-quantity`));
    await page.keyboard.type("3000");
    await page.keyboard.press("Tab");
    await page.keyboard.type(protein);
  }
  await tabTo(page.getByRole("link", { name: "Plan", exact: true }), "Shift+Tab");
  await page.keyboard.press("Enter");
  assert.match(await headline(page), /^Mixing earns/);
});

test("the meeting's story goes from $850 to $1,000 to the Montana farm", async (t) => {
  const { page } = await open(t, "meeting");
  const next = async (words) => {
    await assertAccessibleInEveryLook(page);
    await page.keyboard.press("PageDown");
    await page.getByText(words).first().waitFor();
  };
  await page.getByRole("img", { name: "QR code" }).waitFor();
  await next("They earn $850");
  await next("Top up each end truck");
  await page.getByRole("slider").fill("50");
  await page.getByText("They earn $1,000").waitFor();
  await next("Mixing earns $13,618 more");
  await page.getByRole("slider", { name: "Elevator 3" }).fill("0.3");
  await page.getByText(/^Mixing earns \$(?!13,618)/).waitFor();
  await next("Protein test error");
  await next("Now try your own bins");
  assert.equal(await page.evaluate(() => localStorage.length), 0);
});
