// Generated Mix farms with an error on each of four tests, which the peers cannot solve.
import { generated } from "./runners.mjs";

const [FIRST_CROP, SECOND_CROP] = ["spring wheat", "durum wheat"];

/** @param {string} sizes For big_cases.py. */
export const withErrors = (sizes) => generated(`mix attributes=4 errors=4 ${sizes}`);

/** @param {string} name @param {number} amount @param {number} damage @param {number} defects */
const grade = (name, amount, damage, defects) => ({ name, amount, limits: { damage: { max: damage }, "damage+foreign_material": { max: defects } } });

/** What each of three buyers adds to its sheet. The figures are illustrative. */
const SHEETS = [
  { grades: [grade("No. 1", 0, 2, 3), grade("No. 2", -0.15, 4, 5), grade("No. 3", -0.4, 7, 8)], schedules: [] },
  { schedules: [{ attribute: "foreign_material", base: 1, above: { step: 1, amount: 0, shrink: 1, count: "pro_rata" } }] },
  { protein_basis: 13.5, schedules: [{ attribute: "damage", table: [{ from: 0, amount: 0 }, { from: 3, amount: 0, percent: -2 }] }] },
];

/** @param {any} bin @param {number} at */
function fullBin(bin, at) {
  const quality = { ...bin.quality, damage: ((at * 37) % 51) / 10, foreign_material: ((at * 11) % 26) / 10 };
  return { ...bin, crop: at % 3 === 2 ? SECOND_CROP : FIRST_CROP, quality, defects: at % 8 === 7 ? ["musty"] : [] };
}

/** @param {any} elevator @param {number} at */
function fullElevator({ base_price, schedules, ...elevator }, at) {
  const sheet = SHEETS[at % SHEETS.length];
  const bid = { ...sheet, schedules: [...schedules, ...sheet.schedules], defects: [{ name: "musty", amount: -0.15 }] };
  return { ...elevator, bids: [{ ...bid, crop: FIRST_CROP, base_price }, { ...bid, crop: SECOND_CROP, base_price: base_price + 1 }] };
}

/** The same farm with the usual errors in its bins, buyers and loading, a second crop, and fuller price sheets. @param {any} farm */
export function withEverything(farm) {
  const contracts = farm.contracts.map((/** @type {object} */ contract) => ({ ...contract, crop: FIRST_CROP }));
  return { ...farm, usual_errors: true, bins: farm.bins.map(fullBin), elevators: farm.elevators.map(fullElevator), contracts };
}
