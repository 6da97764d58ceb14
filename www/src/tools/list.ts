// The tools, in the order of the menu. Each is downloaded when first shown, and defines the element coverlab-NAME.

export interface ToolEntry {
  /** Its name in links. */
  name: string;
  /** Its name in the menu. */
  label: string;
  /** The heading of its page. */
  title: string;
  /** A sentence or two under the heading. */
  summary: string;
  /** The tool that it is a tab of. It then has no place of its own in the menu. */
  under?: string;
  load: () => Promise<unknown>;
}

const covering: ToolEntry[] = [
  {
    name: "check",
    label: "Check a number",
    title: "Is it a covering number?",
    summary:
      "Choose one residue class for each divisor of n above 1. If the classes can cover all the integers, n is a covering number.",
    load: () => import("./check/check.js"),
  },
  {
    name: "primitives",
    label: "The primitive ones",
    title: "The primitive covering numbers",
    summary:
      "Every multiple of a covering number is covering. The primitive ones are those with no smaller covering divisor, and all the others come from them.",
    load: () => import("./primitives/primitives.js"),
  },
  {
    name: "coverage",
    label: "Best coverage",
    title: "How much can be covered?",
    summary:
      "r(n) is the most residues mod n that can be covered with each divisor above 1 used once as a modulus. It is n exactly when n is a covering number.",
    load: () => import("./coverage/coverage.js"),
  },
  {
    name: "almost-numbers",
    under: "coverage",
    label: "Near misses",
    title: "The almost-covering numbers",
    summary: "A number n is almost-covering if its best system misses exactly one residue.",
    load: () => import("./coverage/almost-numbers.js"),
  },
  {
    name: "conjecture",
    under: "coverage",
    label: "Conjecture",
    title: "Is c(mn) ≤ c(m)·c(n)?",
    summary: "With c(n) = 1 + r(n)/n, McNew and Setty conjecture that this holds whenever m and n are coprime.",
    load: () => import("./coverage/conjecture.js"),
  },
  {
    name: "audit",
    label: "Audit a proof",
    title: "Is this certificate right?",
    summary:
      "Each verdict comes with a certificate: a file that holds its whole proof. An audit replays the proof, with no search.",
    load: () => import("./audit/audit.js"),
  },
];

// The workbench.
const systems: ToolEntry[] = [
  {
    name: "verify",
    label: "Verify a system",
    title: "Does this system cover the integers?",
    summary: "A system of congruences is a covering if every integer satisfies at least one of them.",
    load: () => import("./verify/verify.js"),
  },
  {
    name: "build",
    label: "Build one by hand",
    title: "Build a covering by hand",
    summary: "Choose one residue for each divisor of n above 1, and cover as many residues mod n as you can.",
    load: () => import("./build/build.js"),
  },
  {
    name: "families",
    label: "Known families",
    title: "Families of primitive covering numbers",
    summary: "A covering number is primitive if no proper divisor is covering. Two theorems give infinitely many.",
    load: () => import("./families/families.js"),
  },
  {
    name: "almost",
    under: "families",
    label: "Almost-covering",
    title: "A system that misses just one residue",
    summary:
      "A number n is almost-covering if the best system on its divisors misses exactly one residue mod n. Theorem 4.6 builds such systems.",
    load: () => import("./almost/almost.js"),
  },
  {
    name: "bell",
    under: "families",
    label: "The numbers B(r, n)",
    title: "The numbers B(r, n)",
    summary: "They measure how much classes with coprime moduli must overlap, when each modulus may be used r times.",
    load: () => import("./bell/bell.js"),
  },
];

// Proved bounds.
const densities: ToolEntry[] = [
  {
    name: "density",
    label: "Prove a density",
    title: "How common are they?",
    summary:
      "What share of all whole numbers are covering numbers? And what share are abundant, which means that the sum of their divisors, σ(n), is more than 2n? That share is the density.",
    load: () => import("./density/density.js"),
  },
  {
    name: "distribution",
    label: "Distribution of σ(n)/n",
    title: "The distribution of σ(n)/n",
    summary:
      "σ(n) is the sum of the divisors of n. For each x, what share of all numbers have σ(n)/n at least x? At x = 2 it is the density of the abundant numbers.",
    load: () => import("./distribution/distribution.js"),
  },
  {
    name: "partition",
    label: "How a bound is made",
    title: "Cutting up the integers",
    summary:
      "To bound a density, McNew and Setty cut the integers into parts by their small primes, and bound each part. The finer the parts, the closer the bounds.",
    load: () => import("./partition/partition.js"),
  },
];

export const TOOL_GROUPS: Readonly<Record<string, readonly ToolEntry[]>> = {
  "Covering numbers": covering,
  "Systems of congruences": systems,
  Densities: densities,
};
