// What Mix reaches in 0.1 s after a ticket or a new price, from its last plan and from nothing.
import { readJson } from "../tests/browser/harness.mjs";
import { printRow, printTable } from "./figures.mjs";
import { withErrors, withEverything } from "./real-farms.mjs";
import { scratch, windrow } from "./runners.mjs";

const SEEDS = Array.from({ length: 10 }, (_, at) => at + 1);

/** An elevator, or one of its bids, paying 10 cents more. @param {any} buyer @returns {object} */
const raised = (buyer) => (buyer.bids ? { ...buyer, bids: buyer.bids.map(raised) } : { ...buyer, base_price: buyer.base_price + 0.1 });

/** @type {Record<string, (farm: any, plan: any) => object>} */
const CHANGES = {
  ticket: (farm, { loads: [{ draws, elevator, contract, quality }] }) => ({ ...farm, hauled: [{ draws, elevator, contract, quality: { protein: quality.protein - 0.3 } }] }),
  price: (farm) => ({ ...farm, elevators: farm.elevators.with(1, raised(farm.elevators[1])) }),
};
const FARMS = [
  ...["montana-by-semi", "semi-12", "semi-16-four-tests"].map((name) => [name, readJson(`cases/season/${name}.json`)]),
  ...["bins=16 max_bins=3", "bins=40 contracts=3", "bins=160"].flatMap((sizes) => [
    [`\`${sizes}\``, withErrors(sizes)],
    ["with everything", withEverything(withErrors(sizes))],
  ]),
];

printTable(["Farm", "After a ticket", "After a price"], []);
for (const [name, farm] of FARMS) {
  const plan = windrow(["solve", "-"], farm);
  const cells = Object.values(CHANGES).map((change) => {
    const changed = change(farm, plan);
    const { objective, baseline } = windrow(["solve", "-"], changed);
    /** @param {string[]} flags */
    const worst = (...flags) => {
      const reached = Math.min(...SEEDS.map((seed) => windrow(["solve", "-", "--time=0.1", `--seed=${seed}`, ...flags], changed).objective));
      return ((100 * (reached - baseline)) / (objective - baseline)).toFixed(1);
    };
    return `${worst("--from", scratch("last", plan))} (${worst()})`;
  });
  printRow([name, ...cells]);
}
