/** A Boolean expression over named variables. An `and` of nothing is 1, and an `or` of nothing is 0. */
export type Expression = string | { operator: "not" | "and" | "or" | "xor"; operands: Expression[] };

const TOKEN = /[A-Za-z_][\w.$]*(?:[[<]\d+[\]>])?|&&|\|\||[^\s"\\]/g;
const STARTS_OPERAND = /^[\w(!~]/;
/** From the loosest to the tightest. Liberty binds exclusive or tighter than and, unlike Verilog. */
const LEVELS = [
  { operator: "or", signs: ["+", "|", "||"] },
  { operator: "and", signs: ["*", "&", "&&"] },
  { operator: "xor", signs: ["^"] },
] as const;

export function not(operand: Expression): Expression {
  return { operator: "not", operands: [operand] };
}

/** Parses a Liberty function, with `resolve` applied to each name. Gives nothing if it is malformed. */
export function parseExpression(
  text: string,
  resolve: (name: string) => Expression | undefined = (name) => name,
): Expression | undefined {
  const tokens = text.match(TOKEN) ?? [];
  let next = 0;
  let malformed = false;
  const accept = (...signs: string[]): boolean => signs.includes(tokens[next]) && ++next > 0;

  function primary(): Expression {
    if (accept("0")) return { operator: "or", operands: [] };
    if (accept("1")) return { operator: "and", operands: [] };
    if (accept("(")) {
      const inner = binary(0);
      malformed ||= !accept(")");
      return inner;
    }
    const resolved = /^[A-Za-z_]/.test(tokens[next] ?? "") ? resolve(tokens[next]) : undefined;
    next++;
    malformed ||= resolved === undefined;
    return resolved ?? "";
  }

  function unary(): Expression {
    if (accept("!", "~")) return not(unary());
    let operand = primary();
    while (accept("'")) operand = not(operand);
    return operand;
  }

  function binary(level: number): Expression {
    if (level === LEVELS.length) return unary();
    const { operator, signs } = LEVELS[level];
    const operands = [binary(level + 1)];
    // Two operands side by side are an and.
    while (accept(...signs) || (operator === "and" && STARTS_OPERAND.test(tokens[next] ?? "")))
      operands.push(binary(level + 1));
    return operands.length === 1 ? operands[0] : { operator, operands };
  }

  const expression = binary(0);
  return malformed || next !== tokens.length ? undefined : expression;
}
