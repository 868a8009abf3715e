// Makes a site of a draft's two programs, in the folder named. It stands in for Trunk, which takes minutes to compile.
import { execFile } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";

const run = promisify(execFile);
const site = process.argv[2];
const target = JSON.parse((await run("cargo", ["metadata", "--no-deps", "--format-version=1"])).stdout).target_directory;
const built = join(target, "wasm32-unknown-unknown", "draft");

/** Most edits change one program, so the other's bindings are kept. @param {string} name */
async function bind(name) {
  const [program, out] = [join(built, `${name}.wasm`), join(built, `${name}-bound`)];
  const changed = (/** @type {string} */ file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (changed(join(out, `${name}_bg.wasm`)) <= changed(program)) {
    await run("wasm-bindgen", [program, "--out-dir", out, "--target=web", "--no-typescript", "--no-demangle"]);
  }
  cpSync(out, join(site, name), { recursive: true });
}

/** @param {string} name */
const starter = (name) => `import start from "./${name}/${name}.js";\nawait start();\n`;

rmSync(site, { recursive: true, force: true });
mkdirSync(site, { recursive: true });
await Promise.all(["app", "worker"].map(bind));
cpSync("public", site, { recursive: true });
cpSync("style", join(site, "style"), { recursive: true });
writeFileSync(join(site, "worker_loader.js"), starter("worker"));
const page = readFileSync("index.html", "utf8")
  .replaceAll('data-trunk rel="css"', 'rel="stylesheet"')
  .replaceAll(/<link data-trunk[^>]*>/g, "")
  .replace("</head>", `<script type="module">${starter("app")}</script></head>`);
writeFileSync(join(site, "index.html"), page);

process.env.TRUNK_STAGING_DIR = site;
await import("./finish-site.mjs");
