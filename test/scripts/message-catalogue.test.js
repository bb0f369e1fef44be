import { globSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { catalogue, CATALOGUE_FILE } from "../../scripts/message-catalogue.ts";
import { allMessages, messagesIn } from "../../scripts/message-codes.ts";
import { packageFile } from "../../src/package-file.ts";

const page = readFileSync(CATALOGUE_FILE, "utf8");

it("is up to date", () => {
  expect(page.split("\n"), "Run `npm run messages`.").toEqual(catalogue(allMessages()).split("\n"));
});

it("has every code that a plain search of the source finds", () => {
  const codes = globSync(packageFile("src/**/*.ts")).flatMap((file) =>
    Array.from(
      readFileSync(file, "utf8").matchAll(/\bcode(?::| [!=]==) "(\w+\.[\w-]+)"/g),
      ([, code]) => code,
    ),
  );
  expect(codes.length).toBeGreaterThan(200);
  expect(codes.filter((code) => !page.includes(`| \`${code}\` |`))).toEqual([]);
});

it("reads a message from an object, from a call and from a table", () => {
  const source = `
    const message = \`\${name} has \${countOf(n, "path")}.\`;
    warn({ code: "a.object", message, hint: "Look." });
    refuse("a.call", "It is cut off.");
    const FAULTS = { "a.table": ["It is busy.", "Wait."] };
    if (code === "a.compared") read("package.json");`;
  expect(messagesIn("a.ts", source)).toEqual([
    { code: "a.object", text: "… has N paths.", hint: "Look." },
    { code: "a.call", text: "It is cut off." },
    { code: "a.table", text: "It is busy.", hint: "Wait." },
  ]);
});

it("refuses a code that it would miss, or could not explain", () => {
  expect(() => messagesIn("a.ts", "warn({ code: `a.${kind}` });")).toThrow("Write it out in full");
  expect(() => catalogue([{ code: "a.wordless" }])).toThrow("a.wordless");
});
