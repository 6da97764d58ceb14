// Requests and answers, as tsify generates them from the Rust.

import type { Answer as AnyAnswer, Event as JobEvent, Request as AnyRequest } from "../../generated/plain/coverlab.js";

export type * from "../../generated/plain/coverlab.js";
// Their own names are also those of browser types.
export type { AnyAnswer, AnyRequest, JobEvent };

/** The name of a command, as on the command line. */
export type Command = AnyRequest["command"];

/** The fields of a command's request. */
export type RequestOf<C extends Command> = Omit<Extract<AnyRequest, { command: C }>, "command">;

/** A command's answer, as the command line prints it with `--json`. */
export type AnswerOf<C extends Command> = Extract<AnyAnswer, { command: C }>;
