import { literalsOf, type Cube, type LogicFunction, type Value } from "./logic-function.ts";

/** Twice a node's number, plus one for its complement. */
export type Literal = number;
export const FALSE = 0;
export const TRUE = 1;

export const nodeOf = (literal: Literal): number => literal >> 1;
export const negated = (literal: Literal): Literal => literal ^ 1;
/** The literal that is true when `literal` has this value. */
export const equals = (literal: Literal, value: Value): Literal => literal ^ value ^ 1;
/** A literal's value in 32 simulations at once. */
export const wordOf = (words: Int32Array, literal: Literal): number => words[literal >> 1] ^ -(literal & 1);

const literalCount = (cubes: Cube[]): number => cubes.reduce((sum, cube) => sum + literalsOf(cube).length, 0);

/**
 * An and-inverter graph in which equal nodes are shared. A condition is built here once, and then both
 * simulated and handed to the solver, so the two cannot disagree. A node's operands have lower numbers.
 */
export class Aig {
  /** The operands of each node. Those of the constant and of the variables are `FALSE`. */
  readonly left: Literal[] = [FALSE];
  readonly right: Literal[] = [FALSE];
  /** An open-addressed table of the and nodes, at most half full. A `Map` takes several times the memory. */
  #slots = new Int32Array(1024);
  /** The last call of `cone` that reached each node. */
  readonly #visits = [0];
  #visit = 0;

  get size(): number {
    return this.left.length;
  }

  isVariable(node: number): boolean {
    return node > 0 && this.left[node] === FALSE;
  }

  variable(): Literal {
    return this.#add(FALSE, FALSE);
  }

  and(a: Literal, b: Literal): Literal {
    if (a > b) return this.and(b, a);
    if (a === FALSE || a === negated(b)) return FALSE;
    if (a === TRUE || a === b) return b;
    if (2 * this.size > this.#slots.length) this.#growSlots();
    return 2 * (this.#slots[this.#slotOf(a, b)] ||= nodeOf(this.#add(a, b)));
  }

  or(a: Literal, b: Literal): Literal {
    return negated(this.and(negated(a), negated(b)));
  }

  all(literals: Literal[]): Literal {
    return literals.reduce((a, b) => this.and(a, b), TRUE);
  }

  any(literals: Literal[]): Literal {
    return literals.reduce((a, b) => this.or(a, b), FALSE);
  }

  choose(select: Literal, ifTrue: Literal, ifFalse: Literal): Literal {
    return this.or(this.and(select, ifTrue), this.and(negated(select), ifFalse));
  }

  /** True when one of the cubes is. `has` gives the literal for an input having a value. */
  cover(cubes: Cube[], has: (input: number, value: Value) => Literal): Literal {
    return this.any(
      cubes.map((cube) => this.all(literalsOf(cube).map(({ input, value }) => has(input, value)))),
    );
  }

  apply({ primes }: LogicFunction, inputs: Literal[]): Literal {
    const smaller = literalCount(primes[0]) < literalCount(primes[1]) ? 0 : 1;
    return equals(
      this.cover(primes[smaller], (input, value) => equals(inputs[input], value)),
      smaller,
    );
  }

  /** The nodes that these literals depend on, in ascending order and without the constant. */
  cone(literals: Literal[]): Int32Array {
    const stamp = ++this.#visit;
    const nodes: number[] = [];
    const visit = (literal: Literal): void => {
      if (literal <= TRUE || this.#visits[literal >> 1] === stamp) return;
      this.#visits[literal >> 1] = stamp;
      nodes.push(literal >> 1);
    };
    literals.forEach(visit);
    for (const node of nodes) {
      visit(this.left[node]);
      visit(this.right[node]);
    }
    return Int32Array.from(nodes).sort();
  }

  /** Fills in the words of a cone's nodes from those of its variables. */
  simulate(words: Int32Array, cone: Int32Array): void {
    const { left, right } = this;
    for (let i = 0; i < cone.length; i++) {
      const node = cone[i];
      if (left[node] !== FALSE) words[node] = wordOf(words, left[node]) & wordOf(words, right[node]);
    }
  }

  /** Where the node with these operands is, or would go. */
  #slotOf(a: Literal, b: Literal): number {
    const slots = this.#slots;
    let slot = Math.imul(Math.imul(a, 0x85ebca77) + b, 0x9e3779b1) >>> (Math.clz32(slots.length) + 1);
    while (slots[slot] !== 0 && (this.left[slots[slot]] !== a || this.right[slots[slot]] !== b))
      slot = (slot + 1) % slots.length;
    return slot;
  }

  #growSlots(): void {
    this.#slots = new Int32Array(2 ** Math.ceil(Math.log2(4 * this.size)));
    this.left.forEach((left, node) => {
      if (left !== FALSE) this.#slots[this.#slotOf(left, this.right[node])] = node;
    });
  }

  #add(left: Literal, right: Literal): Literal {
    this.#visits.push(0);
    this.right.push(right);
    return 2 * (this.left.push(left) - 1);
  }
}
