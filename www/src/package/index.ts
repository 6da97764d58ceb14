// The npm package's API: one function to a command.

import { ask, type RunOptions } from "../engine/engine.js";
import type { AnswerOf, Command, RequestOf } from "../engine/types.js";

export type { ProgressOf, RunOptions } from "../engine/engine.js";
export { CoverlabError, type FaultKind } from "../engine/error.js";
export type { AnswerOf, Artifact, Command, Place, RequestOf } from "../engine/types.js";

/** Answers a request in a worker, with the JSON that `coverlab COMMAND --json` prints. */
export async function run<C extends Command>(
  command: C,
  request: RequestOf<C>,
  options?: RunOptions<C>,
): Promise<AnswerOf<C>> {
  return (await ask(command, request, options)).answer;
}
