import { Command, InvalidArgumentError } from "commander";
import type { Answer, Answerer } from "../app/answers/answer.ts";
import { printAnswer, progressPrinter } from "./output.ts";

/** A command with the options that all of them take. */
export function command(name: string, description: string): Command {
  return new Command(name)
    .description(description)
    .option("--json", "print one JSON document on stdout")
    .option("--seed <n>", "seed of every random choice", integer(-(2 ** 31)), 1);
}

/** A command's arguments and flags under the names that the library has for them, such as `noFilter`. */
function optionsOf(self: Command): Record<string, unknown> {
  const options: Record<string, unknown> = {};
  self.registeredArguments.forEach((argument, i) => (options[argument.name()] = self.processedArgs[i]));
  for (const option of self.options) {
    const name = option.attributeName();
    const value: unknown = self.getOptionValue(name);
    if (option.negate) options[`no${name[0].toUpperCase()}${name.slice(1)}`] = !value;
    else options[name] = value;
  }
  return options;
}

/** The action of a command: it prints the answer's JSON, or its `lines`. The answerer checks the options. */
export function answering<Options, Given extends Answer>(
  answerer: Answerer<Options, Given>,
  lines: (answer: Given) => string[],
): (this: Command) => Promise<void> {
  return async function () {
    const { json, ...options } = optionsOf(this);
    const answer = await answerer(options as Options, progressPrinter());
    printAnswer(answer, json ? undefined : lines(answer));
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
