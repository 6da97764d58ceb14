// Prints results as the Markdown tables of docs/benchmarks.md, a row at a time.

/** Prints a heading, and gives a function that prints one row. */
export function table(title, columns) {
  const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
  console.log(`\n### ${title}\n`);
  row(...columns);
  console.log(`|${"---|".repeat(columns.length)}`);
  return row;
}

const figure = (value) => String(Number(value.toPrecision(value < 1 ? 2 : 3)));

export const time = ({ seconds, timedOut }) => `${timedOut ? "> " : ""}${figure(seconds)} s`;
export const memory = ({ megabytes }) => (Number.isFinite(megabytes) ? `${Math.round(megabytes)} MB` : "–");
/** How many times longer the first run took than the second. */
export const ratio = (run, baseline) => `${run.timedOut ? "> " : ""}${figure(run.seconds / baseline.seconds)}×`;
