import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { gzipSync } from "node:zlib";
import { headline, open, root } from "./harness.mjs";

const gzipped = (names) => [...names].reduce((sum, name) => sum + gzipSync(readFileSync(join(root, "dist", name))).length, 0);

test("the first Montana plan costs under 600 kB of download", async (t) => {
  const fetched = new Set();
  const { page } = await open(t, "", { alter: (name, body) => fetched.add(name) && body });
  await headline(page);
  const bytes = gzipped(fetched);
  t.diagnostic(`${bytes} bytes, gzipped`);
  assert.ok(fetched.has("worker_bg.wasm") && bytes < 600_000, `${bytes} bytes`);
});

test("the whole offline app is under 2 MB", (t) => {
  const bytes = gzipped(readdirSync(join(root, "dist")));
  t.diagnostic(`${bytes} bytes, gzipped`);
  assert.ok(bytes < 2_000_000, `${bytes} bytes`);
});
