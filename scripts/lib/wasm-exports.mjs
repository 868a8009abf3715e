// Removes exports from a wasm file and leaves every other byte, as the splitter needs the linker's relocations intact.
const EXPORT_SECTION = 7;
const HEADER_BYTES = 8;

/** A LEB128 number, and where it ends. @param {Buffer} bytes @param {number} at */
function readNumber(bytes, at) {
  for (let value = 0, scale = 1; ; scale *= 128) {
    value += (bytes[at] & 127) * scale;
    if (bytes[at++] < 128) return [value, at];
  }
}

/** @param {number} value @returns {number[]} */
const writeNumber = (value) => (value < 128 ? [value] : [(value & 127) | 128, ...writeNumber(value >>> 7)]);

/** @param {Buffer} wasm @param {(name: string) => boolean} isUnwanted */
export function withoutExports(wasm, isUnwanted) {
  let section = HEADER_BYTES;
  while (wasm[section] !== EXPORT_SECTION) {
    if (section >= wasm.length) return wasm;
    const [size, start] = readNumber(wasm, section + 1);
    section = start + size;
  }
  let [count, at] = readNumber(wasm, readNumber(wasm, section + 1)[1]);
  const kept = [];
  for (; count > 0; count--) {
    // An export is a name, one byte for its kind, and an index.
    const [length, name] = readNumber(wasm, at);
    const [, end] = readNumber(wasm, name + length + 1);
    if (!isUnwanted(wasm.toString("utf8", name, name + length))) kept.push(wasm.subarray(at, end));
    at = end;
  }
  const body = Buffer.concat([Buffer.from(writeNumber(kept.length)), ...kept]);
  return Buffer.concat([wasm.subarray(0, section + 1), Buffer.from(writeNumber(body.length)), body, wasm.subarray(at)]);
}
