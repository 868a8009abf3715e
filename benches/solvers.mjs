// Every case beside the better of its peers, natively and as wasm. Prints a Markdown table. Arguments keep only the cases that match.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { root } from "../tests/browser/harness.mjs";
import { mean, median, printRow, printTable } from "./figures.mjs";
import { inChromium, peer, raceNatively, solveNatively } from "./runners.mjs";

const SEEDS = 10;
const QUALITY = 0.999;
const LARGE = /mix-semi-160|blend-1328|fertilize-wheat-1000/;
/** What the peer has reached before. One run can fall short of that, and scoring against it would flatter. */
const RECORDS = new Map(readFileSync(join(root, "cases/reference.csv"), "utf8").trim().split("\n").map((line) => line.split(",")).map(([name, , record]) => [name, Number(record)]));

/** @param {number} seconds */
const time = (seconds) => (seconds === Infinity ? "not reached" : seconds < 1e-3 ? "<0.001" : String(Number(seconds.toPrecision(2))));

/** @param {string} name */
async function row(name) {
  const [file, seconds, isRoute] = [`cases/${name}.json`, LARGE.test(name) ? 3 : 1, name.startsWith("route")];
  const peers = (name.startsWith("fertilize") ? ["scipy"] : ["highs", "scip"]).map((solver) => peer(name, solver));
  const theirs = (isRoute ? Math.min : Math.max)(...peers.map((run) => run.objective), RECORDS.get(name) ?? peers[0].objective);
  const [race, native] = [raceNatively(file, SEEDS, seconds), solveNatively(file)];
  const wasm = await inChromium(file, SEEDS, seconds);
  const zero = name.startsWith("mix") ? race.baseline : 0;
  /** @param {number} objective */
  const share = (objective) => (isRoute ? theirs / objective : (objective - zero) / (theirs - zero));
  /** @param {import("./runners.mjs").Run} run */
  const timeTo = (run) => run.trace.find(([, objective]) => share(objective) >= (isRoute ? 1 - 1e-6 : QUALITY))?.[0] ?? Infinity;
  /** @param {import("./runners.mjs").Race} race */
  const measured = ({ methods: [{ runs }] }) => {
    const shares = runs.map((run) => 100 * share(run.objective));
    return { quality: `${mean(shares).toFixed(2)} (${Math.min(...shares).toFixed(2)})`, median: median(runs.map(timeTo)) };
  };
  const [ours, browsers, theirTime] = [measured(race), measured(wasm.race), Math.min(...peers.map(timeTo))];
  const speedUp = theirTime > (isRoute ? 0.1 : 1) && Math.max(theirTime, ours.median) < Infinity ? `${Number((theirTime / ours.median).toPrecision(2))}×` : "";
  const ratio = native.seconds > 0.1 ? (wasm.seconds / native.seconds).toFixed(2) : "";
  const isSame = isDeepStrictEqual(native.plan, wasm.plan) ? "yes" : "no";
  return [name, theirs.toFixed(isRoute ? 3 : 2), ours.quality, browsers.quality, time(theirTime), time(ours.median), speedUp, ratio, isSame, wasm.megabytes.toFixed(0)];
}

const header = ["Case", "Peer", "Native %", "Wasm %", "Peer s", "Ours s", "Faster", "Wasm time", "Same plan", "MB"];
printTable(header, []);
const [names, wanted] = [readdirSync(join(root, "cases")).filter((file) => file.endsWith(".json")), process.argv.slice(2)];
for (const name of names.map((file) => file.replace(".json", "")).sort((a, b) => a.localeCompare(b, "en", { numeric: true }))) {
  if (wanted.length === 0 || wanted.some((part) => name.includes(part))) printRow(await row(name));
}
