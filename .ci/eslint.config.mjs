import { createRequire } from "node:module";
import { join } from "node:path";

// The scripts install Node packages outside the checkout.
const tool = createRequire(join(process.env.WINDROW_CACHE, "node", "package.json"));
const globals = tool("globals");

export default [
  tool("@eslint/js").configs.recommended,
  { files: ["**/*.mjs"], languageOptions: { globals: globals.node } },
  { files: ["tests/**/*.mjs", "benches/**/*.mjs"], languageOptions: { globals: globals.browser } },
  { files: ["scripts/lib/service-worker.js"], languageOptions: { globals: globals.serviceworker } },
];
