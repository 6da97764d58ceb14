// Seeded certificates: those that the product writes, forged claims that may or may not hold, and altered ones.

import { Reader, SUBJECT, int, list, natural, pairs } from "./bytes.js";

let state = Number(process.env.SEED ?? 1);

/** A whole number from `low` to `high`, by Park and Miller's generator. */
export function between(low, high) {
  state = (state * 48271) % 2147483647;
  return low + (state % (high - low + 1));
}

export const pick = (items) => items[between(0, items.length - 1)];

export const times = (count, make) => Array.from({ length: count }, () => make());

const PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23];
const LARGE_PRIMES = [4099n, 1000003n, 4294967311n, 2n ** 61n - 1n, 2n ** 64n - 59n];
/** The last two pass Miller and Rabin's test for several bases. */
const COMPOSITES = [4099n * 4111n, 3215031751n, 3825123056546413051n];

export const product = (factors) => factors.reduce((n, [prime, exponent]) => n * BigInt(prime) ** BigInt(exponent), 1n);

function smooth(limit) {
  for (;;) {
    const exponents = PRIMES.map((prime) => pick(prime === 2 ? [0, 1, 2, 2, 3, 4, 6] : [0, 0, 0, 1, 1, 2]));
    const factors = PRIMES.map((prime, place) => [prime, exponents[place]]).filter(([, exponent]) => exponent > 0);
    if (product(factors) <= limit) return factors;
  }
}

/** Pairs of a modulus and its count, often with shares that sum to about 1. */
function someModuli() {
  const whole = pick([12, 24, 36, 48, 60, 72, 90, 120, 180]);
  const least = between(2, 5);
  const counts = [];
  for (let modulus = least; modulus <= whole; modulus++) {
    const count = whole % modulus === 0 ? pick([0, 1, 1, 1, 1, 2, 3]) : Number(between(0, whole) < 2);
    if (count > 0) counts.push([modulus, count]);
  }
  return counts;
}

const written = (counts) => counts.flatMap(([modulus, count]) => times(count, () => modulus)).join();

/** Commands that write a certificate. */
export function commands() {
  return [
    ...[7700, 9100, 36608, 38500, 45500, 53900, "2^60*61", "2^12*13*(10^60+7)", "7700*(2^521-1)"].map(
      (n) => `check ${n}`,
    ),
    ...times(80, () => `check ${product(smooth(30000))}`),
    ...times(20, () => `check ${product(smooth(2000))}*${pick(LARGE_PRIMES)}*${pick([1, ...LARGE_PRIMES])}`),
    ...times(40, () => `check ${12 * between(1, 30)} --min-modulus ${between(3, 5)}`),
    ...times(40, () => `coverage ${product(smooth(1000))}`),
    ...times(120, () => `solve ${written(someModuli())}`),
    ...["1", "2,2", "3..35", "3..36"].map((moduli) => `solve ${moduli}`),
    ...["11", "12", "1000", "10000", "1e6 --odd", "1e9 --odd"].map((range) => `primitives --up-to ${range}`),
    ...["120 --min-modulus 3", "360 --min-modulus 4"].map((range) => `primitives --up-to ${range}`),
    "density covering --width 1e-3",
  ];
}

/** The tree or profile that a refutation ends with, as a `Proof`. */
export function proofIn({ subject, body }) {
  const reader = new Reader(body);
  if (subject === SUBJECT.moduli) {
    reader.skipList(2);
    return reader.int() === 1 && reader.int() === 1 ? reader.rest : undefined;
  }
  if (subject !== SUBJECT.number) return undefined;
  reader.skipBytes();
  reader.int();
  if (reader.int() !== 1) return undefined;
  reader.skipList(2);
  reader.int();
  const bound = reader.int();
  return bound >= 2 ? [bound - 1, ...reader.rest] : undefined;
}

function notCovering(known, cofactor, least, trial, bound) {
  const body = [...natural(product(known) * cofactor), least, 1, ...pairs(known), ...int(trial), ...bound];
  return { version: 2, subject: SUBJECT.number, body };
}

/** A claim that one of the cheap bounds refutes a number, with part of it unfactored. */
function forgedBound() {
  const factors = smooth(10 ** between(2, 7));
  const known = factors.filter(() => between(0, 5) > 0);
  const cofactor = (product(factors) / product(known)) * pick([1n, 1n, 29n, 31n * 37n, 101n ** 3n, ...COMPOSITES]);
  if (between(0, 5) === 0) known.push([pick([...LARGE_PRIMES, ...COMPOSITES]), 1]);
  return notCovering(known, cofactor, pick([2, 2, 3, 4]), pick([2, 4, 6, 10, 16, 28, 100, 4096]), [between(0, 1)]);
}

/** A number near 7700 or 60, with the proof of another. */
function forgedDominance(proofs) {
  const [kind, ...proof] = pick(proofs);
  const near = [
    [2, 2],
    ...[
      [5, 3],
      [7, 2],
      [pick([11, 13, 17]), 1],
    ].map(([prime, most]) => [prime, between(1, most)]),
  ];
  const [factors, least] = between(0, 1) ? [near, 2] : [smooth(360), between(2, 6)];
  return notCovering(factors, 1n, least, 0, [kind + 1, ...proof]);
}

function forgedModuli(proofs) {
  const proof = between(0, 1) ? [0] : [1, ...pick(proofs)];
  return { version: 2, subject: SUBJECT.moduli, body: [...pairs(someModuli()), 1, ...proof] };
}

function forgedCensus(proofs) {
  const limit = between(0, 1) ? between(0, 300) : between(0, 12000);
  const table = [12, 80, 90, 210, 280].filter((n) => n <= limit && between(0, 9) > 0);
  const [odd, least] = pick([
    [0, 2],
    [0, 2],
    [1, 2],
    [0, 3],
    [0, 4],
  ]);
  const listed = odd || least > 2 ? [] : table;
  const given = times(between(0, 4), () => pick(proofs));
  const body = [...int(limit), odd, least, ...list(listed, int), ...list(given, (proof) => proof)];
  return { version: 2, subject: SUBJECT.census, body };
}

export const forged = (proofs) => pick([forgedBound, forgedBound, forgedDominance, forgedModuli, forgedCensus])(proofs);

/** One or two small changes. Half of them fall near the start, where the claim is. */
export function altered(certificate) {
  const body = [...certificate.body];
  for (let left = pick([1, 1, 1, 2]); left > 0; left--) {
    const place = between(0, Math.min(body.length, pick([30, Infinity])) - 1);
    const changes = [
      () => (body[place] = (body[place] + 1) & 255),
      () => (body[place] = (body[place] - 1) & 255),
      () => (body[place] ^= 1 << between(0, 7)),
      () => (body[place] = between(0, 13)),
      () => body.splice(place, 1),
      () => body.splice(place, 0, between(0, 3)),
      () => body.splice(place, 2, ...body.slice(place, place + 2).reverse()),
    ];
    pick(changes)();
  }
  return { ...certificate, body, version: between(0, 30) ? certificate.version : between(1, 3) };
}
