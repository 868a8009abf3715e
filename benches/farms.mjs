// How soon Mix has a good plan, and a bound, on farms with errors.
import { readJson } from "../tests/browser/harness.mjs";
import { printRow, printTable } from "./figures.mjs";
import { withErrors, withEverything } from "./real-farms.mjs";
import { inWorkers, raceNatively, scratch, windrow } from "./runners.mjs";

const SEEDS = 10;
/** Wasm is allowed this many times the seconds. */
const WASM_TIME = 1.5;
/** @type {[string, number][]} Sizes for big_cases.py, and the seconds allowed. */
const FARMS = [["bins=16", 1], ["bins=16 contracts=3", 1], ["bins=16 max_bins=3", 1], ["bins=40 contracts=3", 1], ["bins=40 max_bins=3", 1], ["bins=160", 3]];

/** @param {string} name @param {object} farm @param {number} seconds */
async function row(name, farm, seconds) {
  const { objective, baseline } = windrow(["solve", "-", "--time=30"], farm);
  const entrants = [{ method: "best", seed: 1, parameters: {}, seconds: WASM_TIME * seconds }];
  const [{ done: [wasm] }] = await inWorkers(farm, [[{ Compare: { entrants, seeds: SEEDS } }]]);
  /** @type {import("./runners.mjs").Race[]} */
  const races = [raceNatively(scratch("farm", farm), SEEDS, seconds), wasm.result];
  const first = races.map(({ methods: [{ runs }] }) => Math.max(...runs.map(({ trace }) => trace.find(([, value]) => value > baseline + 1)?.[0] ?? Infinity)));
  /** @param {(race: import("./runners.mjs").Race) => number | undefined} most */
  const shares = (most) => races.map((race) => {
    const [worst, top] = [Math.min(...race.methods[0].runs.map((run) => run.objective)), most(race)];
    return top ? ((100 * (worst - baseline)) / (top - baseline)).toFixed(1) : "none";
  });
  const cells = [first.map((time) => time.toFixed(2)), shares(() => objective), shares((race) => race.bound)];
  printRow([name, String(seconds), `$${Math.round(objective - baseline).toLocaleString("en")}`, ...cells.map((pair) => pair.join(" / "))]);
}

printTable(["Farm", "Seconds", "Gain in 30 s", "First mixed plan, s", "% of that gain", "% of the bound's"], []);
for (const [sizes, seconds] of FARMS) {
  const farm = withErrors(sizes);
  await row(`\`${sizes}\``, farm, seconds);
  await row("with everything", withEverything(farm), seconds);
}
await row("`samples/mix-semi.json`", readJson("samples/mix-semi.json"), 1);
