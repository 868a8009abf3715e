/** @param {number[]} values */
export const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

/** @param {number[]} values */
export function median(values) {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** @param {string[]} cells */
export const printRow = (cells) => console.log(`| ${cells.join(" | ")} |`);

/** @param {string[]} header @param {string[][]} rows */
export function printTable(header, rows) {
  console.log(`\n| ${header.join(" | ")} |\n|---|${"--:|".repeat(header.length - 1)}`);
  rows.forEach(printRow);
}
