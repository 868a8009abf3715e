// Trunk writes each program as one wasm file, and this puts its pieces in that file's place.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { withoutExports } from "./wasm-exports.mjs";
import { namedInLikeOrder } from "./wasm-order.mjs";

const run = promisify(execFile);
const site = process.env.TRUNK_STAGING_DIR ?? "dist";
const target = JSON.parse((await run("cargo", ["metadata", "--no-deps", "--format-version=1"])).stdout).target_directory;

const FEATURES = ["--enable-bulk-memory", "--enable-sign-ext", "--enable-nontrapping-float-to-int", "--enable-simd"];
// wasm-opt's inlining makes the files shorter, but their gzip longer.
const OPTIMISE = ["--skip-pass=inlining-optimizing", ...FEATURES];
const REORDER = ["--reorder-functions-by-name", "--optimize-level=2", "--shrink-level=2", ...FEATURES];

// proj4rs always exports a JavaScript interface, and whatever is exported stays in the first piece.
const PROJ4RS_EXPORT = /^(__wbindgen_describe_)?(__wbg_([gs]et_)?(point|projection)|point|projection|add_nadgrid|transform)_/;

/**
 * Splits a program into a folder named for its contents, so that pieces of two builds can never meet.
 * @param {string} name @param {string} profile As in index.html. @param {string} level For wasm-opt.
 */
async function split(name, profile, level) {
  const whole = readFileSync(join(target, "wasm32-unknown-unknown", profile, `${name}.wasm`));
  const [out, first] = [join(site, name), join(site, name, `${name}.wasm`)];
  readdirSync(site).filter((file) => new RegExp(`^${name}[-_.]`).test(file)).forEach((file) => rmSync(join(site, file), { recursive: true }));
  mkdirSync(out);
  writeFileSync(first, withoutExports(whole, (name) => PROJ4RS_EXPORT.test(name)));
  await run("wasm-split-cli", [first, out, "--out-name", name]);
  // The pieces reach the first one through the linker's exports.
  await run("wasm-bindgen", [first, "--out-dir", out, "--target=web", "--no-typescript", "--keep-lld-exports", "--no-demangle"]);
  rmSync(first);
  for (const file of readdirSync(out).filter((file) => file.endsWith(".wasm"))) {
    const piece = join(out, file);
    await run("wasm-opt", [piece, "--output", piece, level, ...OPTIMISE]);
    writeFileSync(piece, namedInLikeOrder(readFileSync(piece)));
    await run("wasm-opt", [piece, "--output", piece, ...REORDER]);
  }
  for (const file of readdirSync(out).filter((file) => file.endsWith(".js"))) {
    await run("terser", [join(out, file), "--output", join(out, file), "--module", "--compress", "--mangle"]);
  }
  const contents = Buffer.concat(readdirSync(out).sort().map((file) => readFileSync(join(out, file))));
  const folder = `${name}-${createHash("sha256").update(contents).digest("hex").slice(0, 12)}`;
  renameSync(out, join(site, folder));
  return folder;
}

const [app, worker] = await Promise.all([split("app", "page", "-Oz"), split("worker", "worker", "-Os")]);
const page = readFileSync(join(site, "index.html"), "utf8");
writeFileSync(join(site, "index.html"), page.replaceAll(/app-[0-9a-f]+(?=\.js|_bg\.wasm)/g, `${app}/app`));
writeFileSync(join(site, "worker_loader.js"), `import start from "./${worker}/worker.js";\nawait start();\n`);
