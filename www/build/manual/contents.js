// The order of the manual. Each entry is the name of a file in docs/, and its label in the menu.

/** @type {Record<string, Record<string, string>>} */
export const CONTENTS = {
  "Start here": {
    index: "A first look",
    glossary: "Notation and terms",
  },
  "How to": {
    systems: "Verify a system",
    "covering-sets": "Find a covering set",
    embedding: "Embed a tool",
    hosting: "Host a copy",
    javascript: "Script it",
    "density-runs": "Run for a long time",
  },
  Results: {
    results: "What is new",
    formal: "The verified checker",
    paper: "The paper",
  },
  "Methods and proofs": {
    "covering-numbers": "Deciding a number",
    moduli: "Any moduli",
    profiles: "Load profiles",
    stems: "Cases on a stem",
    trees: "Search trees",
    "abundant-density": "Abundant density",
    "covering-density": "Covering density",
    "paper-densities": "The paper’s methods",
  },
  Reference: {
    commands: "Commands",
    certificates: "Certificates",
    formats: "Stored formats",
    limits: "Limits",
    benchmarks: "Benchmarks",
  },
  Internals: {
    architecture: "Architecture",
    building: "Building",
  },
};

export const PAGES = Object.values(CONTENTS).flatMap((group) =>
  Object.entries(group).map(([name, label]) => ({ name, label })),
);
