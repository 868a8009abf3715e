import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { gzipSync } from "node:zlib";
import { headline, open, root } from "./harness.mjs";

const gzipped = (names) => [...names].reduce((sum, name) => sum + gzipSync(readFileSync(join(root, "dist", name))).length, 0);

async function bytesToFirstPlan(t) {
  const fetched = new Set();
  const { page } = await open(t, "", { alter: (name, body) => fetched.add(name) && body });
  await headline(page);
  const bytes = gzipped(fetched);
  t.diagnostic(`${bytes} bytes, gzipped`);
  assert.ok(fetched.has("worker_bg.wasm"));
  return bytes;
}

test("the first Montana plan meets its target of 600 kB", { todo: "not met: see docs/benchmarks.md" }, async (t) => {
  assert.ok((await bytesToFirstPlan(t)) < 600_000);
});

test("the first Montana plan does not grow past 1 MB", async (t) => {
  assert.ok((await bytesToFirstPlan(t)) < 1_000_000);
});

test("the whole offline app is under 2 MB", (t) => {
  const bytes = gzipped(readdirSync(join(root, "dist")));
  t.diagnostic(`${bytes} bytes, gzipped`);
  assert.ok(bytes < 2_000_000, `${bytes} bytes`);
});
