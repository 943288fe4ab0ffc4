import { createHash } from 'node:crypto';
import type { Column } from '../../numerics/columns.js';

/*
 * Plain data with typed arrays, as bytes that keep every number exactly:
 * a line "volregime <format> <SHA-256 of the rest>", a line of JSON, then the arrays' bytes, little-endian.
 */

const FORMAT = 1;
const ARRAYS = { Float64Array, Int32Array, Uint16Array, Uint8Array };
/** Marks what JSON cannot hold. A NUL keeps it apart from any key in the data. */
const TAG = '\0';

type Tagged = string | [type: keyof typeof ARRAYS, offset: number, bytes: number];

export function digest(...parts: (string | Column)[]): string {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('hex');
}

function encode(value: unknown): Uint8Array[] {
  const arrays: Uint8Array[] = [];
  let offset = 0;
  const json = JSON.stringify(value, (_, item: unknown) => {
    if (Object.is(item, -0)) return { [TAG]: '-0' };
    if (typeof item === 'number' && !Number.isFinite(item)) return { [TAG]: String(item) };
    if (!ArrayBuffer.isView(item)) return item;
    arrays.push(new Uint8Array(item.buffer, item.byteOffset, item.byteLength));
    offset += item.byteLength;
    return { [TAG]: [item.constructor.name, offset - item.byteLength, item.byteLength] };
  });
  return [Buffer.from(`${json}\n`), ...arrays];
}

export function fingerprint(value: unknown): string {
  return digest(...encode(value));
}

/** The bytes in parts. Most are views of the value's own arrays, so a large result is written without a copy. */
export function packInParts(value: unknown): Uint8Array[] {
  const body = encode(value);
  return [Buffer.from(`volregime ${FORMAT} ${digest(...body)}\n`), ...body];
}

export function pack(value: unknown): Buffer {
  return Buffer.concat(packInParts(value));
}

/** Gives nothing for bytes that were cut short or altered, or that are in another format. */
export function unpack(bytes: Buffer): unknown {
  const bodyStart = bytes.indexOf('\n') + 1;
  const body = bytes.subarray(bodyStart);
  if (bytes.toString('latin1', 0, bodyStart) !== `volregime ${FORMAT} ${digest(body)}\n`) return undefined;
  const arraysStart = body.indexOf('\n') + 1;
  return JSON.parse(body.toString('utf8', 0, arraysStart), (_, item: Record<string, Tagged> | null) => {
    const tagged = typeof item === 'object' ? item?.[TAG] : undefined;
    if (tagged === undefined) return item;
    if (typeof tagged === 'string') return Number(tagged);
    const [type, offset, length] = tagged;
    return new ARRAYS[type](new Uint8Array(body.subarray(arraysStart + offset, arraysStart + offset + length)).buffer);
  });
}
