// Our versions of the papers' tables, in Markdown. Arguments keep only those planners. Needs `cargo build --release`.
import { readJson } from "../tests/browser/harness.mjs";
import { mean, printTable } from "./figures.mjs";
import { windrow } from "./runners.mjs";

/** @param {number} value @param {number} digits */
const figure = (value, digits) => value.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });

/** @param {string} name @param {string[]} flags @returns {{ method: string, summary: { mean: number, deviation: number | null, seconds: number } }[]} */
const compare = (name, ...flags) => windrow(["compare", `cases/${name}.json`, "--seeds=10", ...flags]).methods;

function mix() {
  const [now, before] = [compare("mix-montana-2017"), compare("mix-montana-2017-at-2016-prices")];
  /** @param {(typeof now)[0]} entry */
  const profit = ({ summary }) => figure(summary.mean / 1000, 1) + (summary.deviation === null ? "" : ` ± ${figure(summary.deviation / 1000, 2)}`);
  const rows = now.map((entry, at) => [entry.method, profit(entry), profit(before[at]), figure(entry.summary.seconds, 2)]);
  printTable(["Method", "2017 prices", "2016 prices", "Seconds"], rows);
}

function blend() {
  const cases = ["blend-34-one-split", "blend-145-five-splits", "blend-332-26-grades", "blend-718-one-split"];
  /** @param {string} label @param {string[]} flags */
  const row = (label, ...flags) => [label, ...cases.map((name) => figure(compare(name, ...flags)[0].summary.mean, 0))];
  const stages = ["filtering", "initialization", "main_loop", "constraint_handling", "loop_search", "tune_up"];
  printTable(["Method", ...cases], [
    ...["best", "heuristic", "hybrid-ea"].map((method) => row(method, `--methods=${method}`)),
    ...stages.map((stage) => row(`without ${stage}`, "--methods=hybrid-ea", `--set=${stage}=0`)),
  ]);
}

function route() {
  const methods = ["back-and-forth", "clarke-wright", "ga", "tabu", "eeda", "best"];
  /** @param {string} name */
  const row = (name) => [name, ...compare(name, `--methods=${methods}`).map(({ summary }) => figure(summary.mean, 3))];
  printTable(["Case", ...methods], ["route-8", "route-12a", "route-12b", "route-20", "route-90"].map(row));
}

function fertilize() {
  const rows = [];
  for (const name of ["fertilize-canola-40", "fertilize-wheat-40", "fertilize-wheat-100"]) {
    const field = readJson(`cases/${name}.json`);
    for (const method of ["best", "sa", "grasp-iia", "iia", "dnm"]) {
      const [one, two] = [1, 2].map((blends) => {
        const scenario = { ...field, spreader: { ...field.spreader, blends } };
        return [1, 2, 3, 4, 5].map((seed) => windrow(["solve", "-", `--method=${method}`, `--seed=${seed}`], scenario));
      });
      const means = ["harvest", "cost", "objective"].flatMap((key) => [one, two].map((plans) => figure(mean(plans.map((plan) => plan[key])), 0)));
      rows.push([name, method, ...means]);
    }
  }
  printTable(["Case", "Method", "Yield 1", "Yield 2", "Cost 1", "Cost 2", "Profit 1", "Profit 2"], rows);
}

const wanted = process.argv.slice(2);
for (const table of [mix, blend, route, fertilize]) {
  if (wanted.length === 0 || wanted.includes(table.name)) table();
}
