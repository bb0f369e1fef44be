import type { Path } from "../../model/design.ts";
import { pathName } from "../../model/names.ts";
import { referenceName, type PathReference } from "../../model/silicon.ts";
import type { Source } from "../../model/source.ts";
import { addColumns } from "../design/assemble.ts";
import type { JoinedTester } from "./join-tester.ts";

/** Gives each test that joined no path, such as a ring oscillator, a stage-less path of its own. */
export function standAlone(testers: JoinedTester[], sources: Source[]): JoinedTester[] {
  const paths = new Map<string, Path>();
  const pathOf = (test: PathReference): Path => {
    const label = referenceName(test);
    if (!paths.has(label)) {
      const { startpoint = "", endpoint = "" } = test;
      const reported = { label, startpoint, endpoint, type: "max" as const, stages: [] };
      paths.set(label, { ...reported, number: paths.size + 1, name: pathName(reported) });
    }
    return paths.get(label)!;
  };

  const result = testers.map((joined): JoinedTester => {
    const { tests } = joined.tester;
    const readings = tests.map((test, i) => {
      if (typeof joined.readings[i] !== "string") return "results of paths that have a prediction";
      if (test.quantity === "slack") return "slacks, which mean nothing without a timing report";
      return { path: pathOf(test), scale: 1, offsetPs: 0 };
    });
    return { ...joined, readings, unmatched: tests.map(() => false), joinedBy: {}, warnings: [] };
  });
  for (const row of sources.flatMap(({ pathColumns }) => pathColumns ?? [])) {
    const path = paths.get(referenceName(row));
    if (path) addColumns(path, row);
  }
  return result;
}
