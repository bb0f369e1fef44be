import { expect, it } from "vitest";
import { tableLines } from "../../src/cli/output.ts";

it("aligns numbers to the right, and counts a wide character as two columns", () => {
  const rows = [
    ["晶圓", "-12.5", ""],
    ["A17", "1,300.0", "slow"],
  ];
  expect(tableLines(["Lot", "ps", "Note"], rows)).toEqual([
    "  Lot        ps  Note",
    "  晶圓    -12.5",
    "  A17   1,300.0  slow",
  ]);
});
