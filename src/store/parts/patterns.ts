import type { Pattern, PatternFile } from "../../model/patterns.ts";
import { Table } from "../table.ts";
import type { Part } from "./part.ts";

const sets = new Table<Omit<PatternFile, "patterns">>("pattern_set", { inputs: "json", hold: "json" });
const vectors = new Table<Pattern>("pattern", { name: "plain", first: "plain", second: "plain" });

export const patternsPart: Part = {
  save(db, sourceId, { patterns }) {
    if (!patterns) return;
    sets.insert(db, sourceId, [patterns]);
    vectors.insert(db, sourceId, patterns.patterns);
  },

  load(db, sourceId) {
    const set = sets.select(db, sourceId).at(0);
    return set ? { patterns: { ...set, patterns: vectors.select(db, sourceId) } } : {};
  },
};
