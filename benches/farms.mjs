// Scenarios that the peer cannot solve: a semi farm with four priced attributes, and a boundary of 400 tracks.
import { readJson } from "../tests/browser/harness.mjs";
import { mean } from "./figures.mjs";
import { raceNatively, windrow } from "./runners.mjs";

const { baseline, bound, methods } = raceNatively("samples/mix-semi.json", 10, 3);
const share = (mean(methods[0].runs.map((run) => run.objective)) - baseline) / (bound - baseline);
console.log(`\nThe semi sample in 3 s: ${(100 * share).toFixed(2)}% of its bound's gain.`);

const started = performance.now();
const plan = windrow(["solve", "-"], { ...readJson("samples/route-creek-field.json"), machine: { width: 4, turning_radius: 12 } });
const seconds = (performance.now() - started) / 1000;
console.log(`The creek field in ${plan.routes[0].tracks.length} tracks: ${seconds.toFixed(1)} s.`);
