import type { Expression } from "./expression.ts";

export type Value = 0 | 1;

/** A conjunction of inputs. Bit `i` of `ones` says that input `i` is 1, and of `zeros` that it is 0. */
export interface Cube {
  ones: number;
  zeros: number;
}

/** A Boolean function of a cell's pins. */
export interface LogicFunction {
  inputs: string[];
  /** `primes[value]` are the prime implicants: every minimal set of inputs that forces the output to `value`. */
  primes: [Cube[], Cube[]];
}

const MOST_INPUTS = 30;
const MOST_CUBES = 512;
const ALWAYS: Cube[] = [{ ones: 0, zeros: 0 }];

/** Whether all of `cube`'s literals are among those of `other`. */
export function isWithin(cube: Cube, other: Cube): boolean {
  return (cube.ones & ~other.ones) === 0 && (cube.zeros & ~other.zeros) === 0;
}

export function literalsOf({ ones, zeros }: Cube): { input: number; value: Value }[] {
  const literals: { input: number; value: Value }[] = [];
  for (let input = 0; (ones | zeros) >> input; input++) {
    if (((ones | zeros) >> input) & 1) literals.push({ input, value: ((ones >> input) & 1) as Value });
  }
  return literals;
}

/** The same function without the cubes that another one absorbs. */
function absorbed(cubes: Cube[]): Cube[] {
  let kept: Cube[] = [];
  for (const cube of cubes) {
    if (kept.some((other) => isWithin(other, cube))) continue;
    kept = [...kept.filter((other) => !isWithin(cube, other)), cube];
    if (kept.length > MOST_CUBES) throw new RangeError("The function has too many terms.");
  }
  return kept;
}

function product(left: Cube[], right: Cube[]): Cube[] {
  const pairs = left.flatMap((a) => right.map((b) => ({ ones: a.ones | b.ones, zeros: a.zeros | b.zeros })));
  return absorbed(pairs.filter(({ ones, zeros }) => (ones & zeros) === 0));
}

/** Multiplying out a product of sums gives all of its prime implicants (Nelson, 1955). */
function complement(cubes: Cube[]): Cube[] {
  const negated = (cube: Cube): Cube[] =>
    literalsOf(cube).map(({ input, value }) => ({ ones: (1 - value) << input, zeros: value << input }));
  return cubes.map(negated).reduce(product, ALWAYS);
}

function sumOfProducts(expression: Expression, inputs: string[]): Cube[] {
  if (typeof expression === "string") {
    if (!inputs.includes(expression) && inputs.push(expression) > MOST_INPUTS)
      throw new RangeError("The function has too many inputs.");
    return [{ ones: 1 << inputs.indexOf(expression), zeros: 0 }];
  }
  const operands = expression.operands.map((operand) => sumOfProducts(operand, inputs));
  switch (expression.operator) {
    case "not":
      return complement(operands[0]);
    case "and":
      return operands.reduce(product, ALWAYS);
    case "or":
      return absorbed(operands.flat());
    case "xor":
      return operands.reduce((a, b) => [...product(a, complement(b)), ...product(complement(a), b)], []);
  }
}

/** Gives nothing for a function far larger than any standard cell's. */
export function logicFunction(expression: Expression): LogicFunction | undefined {
  const inputs: string[] = [];
  try {
    const zeros = complement(sumOfProducts(expression, inputs));
    return { inputs, primes: [zeros, complement(zeros)] };
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** The output where bit `i` of `inputBits` is the value of input `i`. */
export function outputOf({ primes }: LogicFunction, inputBits: number): Value {
  return primes[1].some(({ ones, zeros }) => (inputBits & (ones | zeros)) === ones) ? 1 : 0;
}

/** The prime implicants of what is left of a function when the inputs in `fixed` are constant. */
export function cofactor(primes: Cube[], fixed: Cube): Cube[] {
  if ((fixed.ones | fixed.zeros) === 0) return primes;
  return absorbed(
    primes
      .filter(({ ones, zeros }) => (ones & fixed.zeros) === 0 && (zeros & fixed.ones) === 0)
      .map(({ ones, zeros }) => ({ ones: ones & ~fixed.ones, zeros: zeros & ~fixed.zeros })),
  );
}

/** The primes that the others do not cover. A multiplexer's two equal inputs, which can glitch, are not one. */
export function essential(primes: Cube[]): Cube[] {
  const isUnate = primes.every(({ ones }) => primes.every(({ zeros }) => (ones & zeros) === 0));
  if (isUnate) return primes;
  return primes.filter((prime, i) => complement(cofactor(primes.toSpliced(i, 1), prime)).length > 0);
}
