import type { Statement } from "./statements.ts";

const CUT_LAYER = /^(via|v\d|cut|mcon|cont?$)/i;

/** Knows which layer a wire goes on with after a via. Most vias are defined in LEF, which is not read. */
export class Vias {
  /** The vias whose layers had to be taken from their names. */
  readonly guessed = new Set<string>();
  readonly #metals = new Map<string, string[]>();

  /** Takes in one entry of the VIAS section. */
  define(statement: Statement): void {
    const name = statement.take("a via name");
    const metals = new Set<string>();
    while (statement.skipPast("+")) {
      if (statement.accept("LAYERS")) {
        metals.add(statement.take("a bottom layer"));
        statement.take("a cut layer");
        metals.add(statement.take("a top layer"));
      } else if (statement.accept("RECT") || statement.accept("POLYGON")) {
        const layer = statement.take("a layer");
        if (!CUT_LAYER.test(layer)) metals.add(layer);
      }
    }
    if (metals.size === 2) this.#metals.set(name, [...metals]);
  }

  otherLayer(via: string, layer: string): string | undefined {
    const metals = this.#metals.get(via);
    if (metals?.includes(layer)) return metals[1 - metals.indexOf(layer)];

    // Names such as VIA23, M2M3_PR and M3_M2 hold the numbers of two neighbouring layers.
    const [, ...numbers] = /^\D*(\d\d?)\D{1,6}(\d\d?)(?!\d)/.exec(via) ?? [];
    const [, ...digits] = /^\D*(\d)(\d)(?!\d)/.exec(via) ?? [];
    const levels = [numbers, digits].map((pair) => pair.map(Number)).find(([a, b]) => Math.abs(a - b) === 1);
    const [, prefix, level] = /^(\D+)(\d+)$/.exec(layer) ?? [];
    if (!levels?.includes(Number(level))) return undefined;
    this.guessed.add(via);
    return prefix + levels[1 - levels.indexOf(Number(level))];
  }
}
