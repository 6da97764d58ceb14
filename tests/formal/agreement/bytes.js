// Just enough of docs/certificates.md to forge a certificate, or to take one apart. Bytes are plain arrays.

import { crc32 } from "node:zlib";

const MAGIC = [...Buffer.from("coverlab certificate\n")];

export const SUBJECT = { number: 1, density: 2, census: 3, moduli: 4, stems: 5 };

export function int(value) {
  const bytes = [];
  let rest = BigInt(value);
  for (; rest >= 128n; rest >>= 7n) bytes.push(Number(rest & 127n) | 128);
  return [...bytes, Number(rest)];
}

export const list = (items, write) => [...int(items.length), ...items.flatMap((item) => write(item))];

export const pairs = (items) => list(items, (pair) => pair.flatMap((value) => int(value)));

export function natural(value) {
  const bytes = [];
  for (let rest = BigInt(value); rest > 0n; rest >>= 8n) bytes.push(Number(rest & 255n));
  return list(bytes, (byte) => [byte]);
}

/** A file, with a correct checksum. */
export function seal({ version, subject, body }) {
  const start = Buffer.from([...MAGIC, version, subject, ...body]);
  const checksum = Buffer.alloc(4);
  checksum.writeUInt32LE(crc32(start));
  return Buffer.concat([start, checksum]);
}

export function open(file) {
  const [version, subject, ...body] = file.subarray(MAGIC.length, -4);
  return { version, subject, body };
}

/** Reads a body from its start. */
export class Reader {
  constructor(body) {
    this.rest = [...body];
  }

  int() {
    const bytes = this.rest.splice(0, this.rest.findIndex((byte) => byte < 128) + 1);
    return bytes.reduceRight((value, byte) => value * 128 + (byte & 127), 0);
  }

  /** Passes over a list whose items have this many ints each. */
  skipList(width) {
    for (let left = this.int() * width; left > 0; left--) this.int();
  }

  skipBytes() {
    this.rest.splice(0, this.int());
  }
}
