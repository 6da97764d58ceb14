// How time and memory grow when a job is ten times its usual size. Natively, on one thread.

import { median, native } from "../measure.js";
import { memory, ratio, table, time } from "../table.js";

const classes = (count) => Array.from({ length: count }, (_, residue) => `${residue} mod ${count + 1}`).join("\n");

/** What grows, its usual size, and for a size the command line with any standard input. */
const JOBS = [
  ["`check`, digits of n", 100, (size) => [`check 10^${size - 1}+7`]],
  [
    "`check 2^k·p`, classes in the cover",
    600,
    (size) => [`check 2^${size / 2 + 10}*${{ 600: 307, 6000: 3001 }[size]}`],
  ],
  ["`inspect`, digits of n", 100, (size) => [`inspect 10^${size - 1}+7`]],
  ["`primitives`, X", 70_000, (size) => [`primitives --up-to ${size}`]],
  ["`almost-numbers`, X", 10_000, (size) => [`almost-numbers --up-to ${size}`]],
  ["`conjecture`, X", 10_000, (size) => [`conjecture --up-to ${size}`]],
  ["`verify`, classes", 10_000, (size) => ["verify -", classes(size)]],
  ["`convert`, classes", 10_000, (size) => ["convert - --to tex", classes(size)]],
  ["`picture`, classes", 1000, (size) => ["picture -", classes(size)]],
  ["`families`, length of the lists", 10_000, (size) => [`families --up-to 1e50 --list ${size}`]],
  ["`bell 1000`, n", 100, (size) => [`bell 1000 ${size}`]],
  ["`distribution`, steps", 1000, (size) => [`distribution --steps ${size}`]],
  ["`density abundant`, 1/width", 1e7, (size) => [`density abundant --width ${1 / size}`]],
  ["`density abundant --zpow 20`, primes", 10_000, (size) => [`density abundant --zpow 20 --primes ${size}`]],
];

export default async function () {
  const row = table("Ten times the size", ["Job", "Size", "Time", "At 10×", "Ratio", "Output ratio", "Memory at 10×"]);
  for (const [name, size, job] of JOBS) {
    const at = (size) => {
      const [line, input] = job(size);
      return median(3, () => native([...line.split(" "), "--threads", "1"], { input }));
    };
    const [usual, large] = [await at(size), await at(10 * size)];
    const output = `${Math.round(large.stdout.length / usual.stdout.length)}×`;
    row(name, size.toLocaleString("en"), time(usual), time(large), ratio(large, usual), output, memory(large));
  }
}
