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
    name: "almost",
    label: "Miss just one",
    title: "A system that misses just one residue",
    summary:
      "A number n is almost-covering if the best system on its divisors misses exactly one residue mod n. Theorem 4.6 builds such systems.",
    load: () => import("./almost/almost.js"),
  },
  {
    name: "bell",
    label: "The numbers B(r, n)",
    title: "The numbers B(r, n)",
    summary: "They measure how much classes with coprime moduli must overlap, when each modulus may be used r times.",
    load: () => import("./bell/bell.js"),
  },
];

// Proved bounds.
const densities: ToolEntry[] = [];

export const TOOL_GROUPS: Readonly<Record<string, readonly ToolEntry[]>> = {
  "Covering numbers": covering,
  "Systems of congruences": systems,
  Densities: densities,
};
