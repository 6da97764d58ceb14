// Seeded proofs by cases on small stems. Each excess is found by brute force, and then kept or put just off.

import { SUBJECT, int, list, pairs } from "./bytes.js";
import { between, pick, product, times } from "./cases.js";

const MARKS = [1, 2, 3, 4, 6, 8, 12, 16];

const upTo = (count) => [...Array(count).keys()];

const divisorsOf = (n) => upTo(n + 1).filter((divisor) => n % divisor === 0);

/** The open residue that symmetry takes `x` to, modulo the part of `modulus` that is a power of `prime`. */
function openNode(x, modulus, prime, placed) {
  let node = 0;
  for (let step = 1; modulus % (step * prime) === 0; step *= prime) {
    const finer = step * prime;
    const isNamed = (child) => placed.some(([residue, own]) => own % finer === 0 && residue % finer === child);
    if (!isNamed(x % finer)) return node + step * upTo(prime).find((digit) => !isNamed(node + digit * step));
    node = x % finer;
  }
  return node;
}

/** The largest excess over each mark, for any choice of one test class for each divisor. */
function excesses(masses, divisors, loads = masses.map(() => 0)) {
  if (divisors.length === 0) {
    return MARKS.map((mark) => masses.reduce((sum, mass, x) => sum + mass * Math.max(loads[x] - mark, 0), 0));
  }
  const [modulus, ...later] = divisors;
  const withClass = (residue) => loads.map((load, x) => load + Number(x % modulus === residue));
  const choices = upTo(modulus).map((residue) => excesses(masses, later, withClass(residue)));
  return MARKS.map((_, place) => Math.max(...choices.map((choice) => choice[place])));
}

/** The steps of a case, each as its bytes. */
function steps(grid, placed, depth) {
  const size = Number(product(grid));
  const isLeft = (x) => placed.every(([residue, modulus]) => x % modulus !== residue);
  const cell = (x, modulus) => grid.map(([prime]) => openNode(x, modulus, prime, placed)).join();
  const own = (x, modulus) => grid.map(([prime]) => x % divisorsOf(modulus).findLast((d) => prime ** 4 % d === 0));
  const holdsSome = (x, modulus) => upTo(size / modulus).some((step) => isLeft(x + step * modulus));
  const open = (modulus) =>
    upTo(modulus).filter((x) => cell(x, modulus) === own(x, modulus).join() && holdsSome(x, modulus));
  if (depth > 0) {
    const modulus = pick(divisorsOf(size).slice(1));
    const cases = open(modulus).flatMap((residue) => steps(grid, [...placed, [residue, modulus]], depth - 1));
    return [[1, modulus], ...cases];
  }
  // Small weights make the rounding count.
  const scale = pick([1, 3, 10, 10000]);
  const cells = new Map(open(size).map((x) => [cell(x, size), between(scale, 2 * scale)]));
  const masses = upTo(size).map((x) => (isLeft(x) ? cells.get(cell(x, size)) : 0));
  const bounds = excesses(masses, divisorsOf(size));
  const place = between(0, 30);
  if (bounds[place] > 0) bounds[place] += pick([-1, 1]);
  return [[0, ...list([...cells.values()], int), ...bounds.flatMap((bound) => int(bound))]];
}

function tail(primes) {
  const b = primes.filter(() => between(0, 5) > 0).map((prime) => [prime, pick([1, 1, 2, 4, 5, 7])]);
  return [...pairs(b), ...list(b, ([prime]) => [between(0, Math.floor(prime / 3))])];
}

/** A census of no number, with one stem. */
export function forgedStem() {
  const primes = pick([[3], [5], [3, 5], [3, 5], [3, 7], [5, 7]]);
  const grid = primes.map((prime) => [prime, between(1, primes.length === 1 ? 2 : 1)]);
  const b = grid.map(([prime, exponent]) => [prime, exponent + pick([0, 0, 1, 4, 5, 6])]);
  const later = [3, 5, 7, 11, 13, 17].filter((prime) => prime > 3 && !primes.includes(prime)).slice(0, between(0, 4));
  const tails = times(between(1, 2), () => tail(later));
  const joined = (items) => list(items, (bytes) => bytes);
  const heading = [pick([1, 1, 1, 2]), ...pairs(b), ...pairs(grid)];
  const stem = [...heading, ...joined(tails), ...joined(steps(grid, [], between(0, 3)))];
  return { version: 3, subject: SUBJECT.stems, body: [0, 1, 2, 0, 0, ...joined([stem])] };
}
