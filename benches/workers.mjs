// Whether a second worker pays, on the two cases that are slowest to settle. Each worker takes its own seed.
import { readJson } from "../tests/browser/harness.mjs";
import { mean, median, printTable } from "./figures.mjs";
import { inWorkers } from "./runners.mjs";

const [TRIALS, SECONDS] = [10, 1];

const rows = [];
for (const name of ["blend-34-one-split", "mix-semi-12"]) {
  const scenario = readJson(`cases/${name}.json`);
  /** @param {number} seed */
  const race = (seed) => [{ Compare: { entrants: [{ method: "best", seed, seconds: SECONDS, parameters: {} }], seeds: TRIALS } }];
  const [alone, together] = [await inWorkers(scenario, [race(1)]), await inWorkers(scenario, [race(1), race(1 + TRIALS)])];
  for (const workers of [alone, together]) {
    const races = workers.map(({ done }) => /** @type {import("./runners.mjs").Race} */ (done[0].result));
    const zero = scenario.kind === "mix" ? races[0].baseline : 0;
    const gains = races[0].methods[0].runs.map((_, trial) => Math.max(...races.map((race) => race.methods[0].runs[trial].objective)) - zero);
    rows.push([name, String(workers.length), ...[mean(gains), median(gains), Math.min(...gains)].map((gain) => gain.toFixed(0))]);
  }
}
printTable(["Case", "Workers", "Mean $", "Median $", "Worst $"], rows);
