import { Command, InvalidArgumentError } from "commander";
import type { Progress } from "../model/progress.ts";
import { printAnswer, progressPrinter, type Answer } from "./output.ts";

/** A command with the options that all of them take. */
export function command(name: string, description: string): Command {
  return new Command(name)
    .description(description)
    .option("--json", "print one JSON document on stdout")
    .option("--seed <n>", "seed of every random choice", integer(-(2 ** 31)), 1);
}

/** Turns a function from a command's arguments and options to its answer into the command's action. */
export function answering<Arguments extends unknown[], Options>(
  work: (args: Arguments, options: Options & { seed: number }, progress: Progress) => Promise<Answer>,
): (this: Command) => Promise<void> {
  return async function () {
    const options = this.opts<Options & { seed: number; json?: boolean }>();
    printAnswer(
      await work(this.processedArgs as Arguments, options, progressPrinter()),
      options.json ?? false,
    );
  };
}

export function integer(least: number, most = 2 ** 31 - 1): (text: string) => number {
  return (text) => {
    const value = /^-?\d+$/.test(text) ? Number(text) : NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export function decimal(text: string): number {
  if (text.trim() !== "" && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError("Give a number.");
}

/** For an option that takes a list with commas, and may be repeated. */
export function commaList(text: string, earlier: string[] = []): string[] {
  const items = text.split(",").flatMap((item) => item.trim() || []);
  if (items.length === 0) throw new InvalidArgumentError("Give at least one name.");
  return [...earlier, ...items];
}

/** For a repeatable `NAME=VALUE` option. */
export function assignments<Value>(
  parse: (text: string) => Value,
): (text: string, earlier?: Record<string, Value>) => Record<string, Value> {
  return (text, earlier = {}) => {
    const split = text.lastIndexOf("=");
    if (split < 1 || split === text.length - 1) throw new InvalidArgumentError("Write it as NAME=VALUE.");
    return { ...earlier, [text.slice(0, split)]: parse(text.slice(split + 1)) };
  };
}
