// Holds `coverlab audit` and the verified checker against each other. They must accept the same files, for the same
// claims. Usage: node main.js COVERLAB VERIFIED. SEED picks other cases.

import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { open, seal } from "./bytes.js";
import { altered, commands, forged, pick, proofIn, times } from "./cases.js";
import { forgedStem } from "./stems.js";

const [coverlab, verified] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), "coverlab-agreement-"));
let [written, failures] = [0, 0];

const newPath = () => join(folder, `${++written}.cert`);

function run(program, args) {
  const result = spawnSync(program, args, { encoding: "utf8", maxBuffer: 2 ** 28 });
  if (result.error || result.signal) throw new Error(`${program} ${args[0]}: ${result.error ?? result.signal}`);
  return result;
}

function save(certificate) {
  const path = newPath();
  writeFileSync(path, seal(certificate));
  return path;
}

/** From "3..5, 8, 8" to "3, 4, 5, 8, 8". */
const spelled = (moduli) =>
  moduli.replace(/(\d+)\.\.(\d+)/g, (_, low, high) =>
    Array.from({ length: high - low + 1 }, (_, step) => Number(low) + step).join(", "),
  );

/** How the verified checker should start its line, given the audit's answer. */
function expected(audit) {
  if (!audit.valid) return "not proved:";
  const least = audit.min_modulus > 2 ? `, with moduli from ${audit.min_modulus} on` : "";
  const covers = audit.verdict === "covering";
  if (audit.lower !== null) return "proved: the instances";
  if (audit.moduli !== null) return `proved: the moduli [${spelled(audit.moduli)}] ${covers ? "can" : "cannot"} cover.`;
  if (audit.r !== null)
    return `proved: the best system on ${audit.n} misses exactly ${BigInt(audit.n) - BigInt(audit.r)} `;
  if (audit.n !== null) {
    return `proved: ${audit.n} is ${covers ? "a" : "not a"} ${audit.primitive ? "primitive " : ""}covering number${least}.`;
  }
  const odd = audit.odd ? "odd " : "";
  const end = audit.least_primes
    ? `; and an odd covering number has at least ${audit.least_primes} distinct primes.`
    : ".";
  if (audit.table.length === 0)
    return `proved: no ${odd}number up to ${audit.up_to} is a covering number${least}${end}`;
  return `proved: the ${odd}primitive covering numbers up to ${audit.up_to}${least}: ${audit.table.join(", ")}${end}`;
}

function complain(message) {
  failures++;
  console.error(message);
}

/** If the files are not all sound, some must be accepted and some rejected. */
function compare(name, paths, { sound }) {
  const lines = run(verified, paths).stdout.split("\n");
  let accepted = 0;
  paths.forEach((path, place) => {
    const audit = JSON.parse(run(coverlab, ["audit", "--json", "--threads", "1", path]).stdout);
    if (audit.valid) accepted++;
    if (!lines[place]?.startsWith(`${path}: ${expected(audit)}`)) complain(`${lines[place]}\n  ${audit.reason}`);
  });
  console.log(`${name}: ${accepted} of ${paths.length} accepted`);
  if (accepted === 0 || sound !== (accepted === paths.length)) complain(`That is not as it should be for: ${name}`);
}

const stored = fileURLToPath(new URL("../../fixtures", import.meta.url));
const fixtures = readdirSync(stored, { recursive: true })
  .filter((name) => /\.cert(ificate)?$/.test(name))
  .map((name) => join(stored, name));
compare("Fixtures", fixtures, { sound: true });

const made = commands().map((command) => {
  const path = newPath();
  const { status, stderr } = run(coverlab, [...command.split(" "), "--threads", "1", "--certificate", path]);
  if (status > 1) throw new Error(`coverlab ${command}: ${stderr}`);
  return path;
});
compare("Written by the product", made, { sound: true });

// Large ones would take long, and show no more.
const small = [...fixtures, ...made].map((path) => open(readFileSync(path))).filter(({ body }) => body.length < 4000);
const proofs = small.map(proofIn).filter(Boolean);
compare(
  "Forged",
  times(1500, () => save(forged(proofs))),
  { sound: false },
);
// Most of the small ones hold no proof, so half are drawn by their length.
const byLength = small.flatMap((certificate) => times(Math.ceil(certificate.body.length / 50), () => certificate));
compare(
  "Altered",
  times(2500, () => save(altered(pick(pick([small, byLength]))))),
  { sound: false },
);
const stems = times(600, forgedStem);
compare("Stems", [...stems, ...times(200, () => altered(pick(stems)))].map(save), { sound: false });

if (failures > 0) {
  console.error(`${failures} failures. The files are in ${folder}.`);
  process.exit(1);
}
rmSync(folder, { recursive: true });
console.log("The two checkers agree.");
