import type { init, Z3_ast, Z3_context, Z3_solver, Z3_symbol } from "z3-solver";
import { FALSE, negated, TRUE, type Aig, type Literal } from "../logic/aig.ts";
import type { Value } from "../logic/logic-function.ts";

type Api = Awaited<ReturnType<typeof init>>;

export type Answer =
  /** `values` gives each variable that the literals depend on, by node. It is slow, and valid until the next question. */
  | { verdict: "satisfied"; values(): Map<number, Value> }
  /** Some of the literals, which cannot all be true. */
  | { verdict: "conflict"; core: Literal[] }
  | { verdict: "gave-up" };

/** Z3 assigns every variable that it has been given, so it starts afresh once most lie outside the question. */
const MOST_SPARE_NODES = 2000;

const YES = 1;
const NO = -1;

/** Z3 is large, so it is loaded only once there is a question for it. */
let loading: Promise<Api> | undefined;

/** Asks Z3's SAT core about a graph. It is given only the cones in question, and keeps what it has learnt. */
export class Solver {
  readonly #api: Api;
  readonly #aig: Aig;
  readonly #context: Z3_context;
  readonly #solver: Z3_solver;
  readonly #terms = new Map<Literal, Z3_ast>();
  readonly #loaded = new Set<number>();

  /** The limit counts conflicts and not seconds, so that the answers are the same on every machine. */
  static async start(aig: Aig, conflictLimit: number): Promise<Solver> {
    return new Solver(await (loading ??= import("z3-solver").then((z3) => z3.init())), aig, conflictLimit);
  }

  private constructor(api: Api, aig: Aig, conflictLimit: number) {
    const { Z3 } = api;
    // Compacting a model would take several times as long as finding it.
    Z3.global_param_set("model.compact", "false");
    const config = Z3.mk_config();
    const context = Z3.mk_context(config);
    Z3.del_config(config);
    const symbol = (name: string): Z3_symbol => Z3.mk_string_symbol(context, name);
    this.#solver = Z3.mk_solver_for_logic(context, symbol("QF_FD"));
    Z3.solver_inc_ref(context, this.#solver);
    const params = Z3.mk_params(context);
    Z3.params_inc_ref(context, params);
    Z3.params_set_uint(context, params, symbol("max_conflicts"), conflictLimit);
    Z3.solver_set_params(context, this.#solver, params);
    Z3.params_dec_ref(context, params);
    this.#api = api;
    this.#aig = aig;
    this.#context = context;
  }

  /** Can these literals all be true? */
  solve(literals: Literal[]): Answer {
    const verdict = this.#check(literals);
    if (verdict === YES) return { verdict: "satisfied", values: () => this.#model(literals) };
    if (verdict === NO) return { verdict: "conflict", core: this.#core(literals) };
    return { verdict: "gave-up" };
  }

  close(): void {
    this.#api.Z3.solver_dec_ref(this.#context, this.#solver);
    this.#api.Z3.del_context(this.#context);
  }

  #term(literal: Literal): Z3_ast {
    const [{ Z3 }, context] = [this.#api, this.#context];
    if (!this.#terms.has(literal)) {
      const term =
        literal & 1
          ? Z3.mk_not(context, this.#term(negated(literal)))
          : Z3.mk_const(context, Z3.mk_int_symbol(context, literal), Z3.mk_bool_sort(context));
      this.#terms.set(literal, term);
    }
    return this.#terms.get(literal)!;
  }

  /** Adds Tseitin's three clauses for each node that is new. */
  #load(cone: Int32Array): void {
    const [{ Z3 }, context] = [this.#api, this.#context];
    const shared = cone.filter((node) => this.#loaded.has(node)).length;
    if (this.#loaded.size - shared > cone.length + MOST_SPARE_NODES) {
      Z3.solver_reset(context, this.#solver);
      this.#loaded.clear();
    }
    const clause = (...literals: Literal[]): void =>
      Z3.solver_assert(
        context,
        this.#solver,
        Z3.mk_or(
          context,
          literals.map((literal) => this.#term(literal)),
        ),
      );
    for (const node of cone) {
      if (this.#loaded.has(node) || this.#aig.isVariable(node)) continue;
      this.#loaded.add(node);
      const [both, left, right] = [2 * node, this.#aig.left[node], this.#aig.right[node]];
      clause(negated(both), left);
      clause(negated(both), right);
      clause(both, negated(left), negated(right));
    }
  }

  #check(literals: Literal[]): number {
    if (literals.includes(FALSE)) return NO;
    const assumed = [...new Set(literals)].filter((literal) => literal !== TRUE);
    this.#load(this.#aig.cone(assumed));
    const assumptions = assumed.map((literal) => this.#term(literal));
    const pointers = new Uint8Array(Uint32Array.from(assumptions as unknown as number[]).buffer);
    // The package's own wrapper of this call starts a thread for it, which keeps the process from ending.
    return this.#api.em.ccall(
      "Z3_solver_check_assumptions",
      "number",
      ["number", "number", "number", "array"],
      [this.#context, this.#solver, assumptions.length, pointers],
    );
  }

  #model(literals: Literal[]): Map<number, Value> {
    const [{ Z3 }, context] = [this.#api, this.#context];
    const model = Z3.solver_get_model(context, this.#solver);
    Z3.model_inc_ref(context, model);
    const values = new Map<number, Value>();
    for (const node of this.#aig.cone(literals).filter((one) => this.#aig.isVariable(one))) {
      const value = Z3.model_eval(context, model, this.#term(2 * node), true)!;
      values.set(node, Z3.get_bool_value(context, value) === YES ? 1 : 0);
    }
    Z3.model_dec_ref(context, model);
    return values;
  }

  #core(literals: Literal[]): Literal[] {
    if (literals.includes(FALSE)) return [FALSE];
    const [{ Z3 }, context] = [this.#api, this.#context];
    const vector = Z3.solver_get_unsat_core(context, this.#solver);
    Z3.ast_vector_inc_ref(context, vector);
    const core = Array.from({ length: Z3.ast_vector_size(context, vector) }, (_, i) =>
      Z3.ast_vector_get(context, vector, i),
    );
    Z3.ast_vector_dec_ref(context, vector);
    return [...new Set(literals)].filter((literal) => core.includes(this.#term(literal)));
  }
}
