// Finds the codes of errors and warnings in the source, each with the text that is written beside it.
import { globSync, readFileSync } from "node:fs";
import { parseSync, type ESTree } from "vite";
import { packageFile } from "../src/package-file.ts";

type Node = ESTree.Node;

/** One place that gives a code. Whatever is filled in at run time is written as "…", or "N" for a count. */
export interface Message {
  code: string;
  text?: string;
  hint?: string;
}

const CODE = /^[a-z]+\.[a-z][a-z0-9-]*$/;
/** File names, packages and one of Z3's parameters have the form of a code too. */
const NOT_A_CODE = /\.(js|json|csv|html|wasm|txt)$|^plotly\.js|^model\.compact$/;

function childrenOf(node: Node): Node[] {
  return Object.values(node)
    .flat()
    .filter((value) => typeof value?.type === "string");
}

/** Every node of a tree, as the list of nodes from it up to the root. */
function* ancestries(node: Node, above: Node[] = []): Generator<Node[]> {
  const ancestry = [node, ...above];
  yield ancestry;
  for (const child of childrenOf(node)) yield* ancestries(child, ancestry);
}

const isNamed = (node: Node, name: string): boolean => node.type === "Identifier" && node.name === name;

function propertyOf(object: Node | undefined, name: string): Node | undefined {
  const properties = object?.type === "ObjectExpression" ? object.properties : [];
  return properties.flatMap((one) => (one.type === "Property" && isNamed(one.key, name) ? one.value : []))[0];
}

/** The value of the nearest variable of this name in the enclosing blocks. */
function valueOf(name: string, scopes: Node[]): Node | undefined {
  const declarations = scopes
    .flatMap(childrenOf)
    .map((node) => (node.type === "ExportNamedDeclaration" ? node.declaration : node))
    .flatMap((node) => (node?.type === "VariableDeclaration" ? node.declarations : []));
  return declarations.find(({ id }) => isNamed(id, name))?.init ?? undefined;
}

/** The text of an expression, as far as the source states it. Of a choice between two texts, the first is taken. */
function textOf(node: Node | undefined, scopes: Node[]): string | undefined {
  switch (node?.type) {
    case "Literal":
      return typeof node.value === "string" ? node.value : undefined;
    case "TemplateLiteral":
      return node.quasis
        .map(
          ({ value, tail }, i) => value.cooked + (tail ? "" : (textOf(node.expressions[i], scopes) ?? "…")),
        )
        .join("");
    case "Identifier":
      return textOf(valueOf(node.name, scopes), scopes);
    case "ConditionalExpression":
      return textOf(node.consequent, scopes) ?? textOf(node.alternate, scopes);
    case "LogicalExpression":
      return textOf(node.right, scopes);
    case "CallExpression": {
      if (!isNamed(node.callee, "countOf")) return undefined;
      const [, noun, plural] = node.arguments.map((argument) => textOf(argument, scopes));
      return noun && `N ${plural ?? `${noun}s`}`;
    }
    default:
      return undefined;
  }
}

/**
 * The expressions for the message and the hint that go with a code. They are its neighbours in an object, the
 * arguments or elements that follow it, or the entry of a table whose key it is.
 */
function wordsBeside([code, parent, ...above]: Node[]): (Node | undefined)[] {
  const wordsOf = (object: Node): (Node | undefined)[] =>
    object.type === "ArrayExpression"
      ? childrenOf(object)
      : [propertyOf(object, "message"), propertyOf(object, "hint")];
  switch (parent.type) {
    case "Property":
      return wordsOf(parent.key === code ? parent.value : above[0]);
    case "CallExpression":
      return parent.arguments.slice(1);
    case "ConditionalExpression":
      return wordsBeside([parent, ...above]);
    default:
      return [];
  }
}

function codeAt(ancestry: Node[]): string | undefined {
  const [node, parent] = ancestry;
  const isCodeProperty = parent?.type === "Property" && parent.value === node && isNamed(parent.key, "code");
  if (isCodeProperty && node.type !== "ConditionalExpression") return textOf(node, ancestry);
  const text = node.type === "Literal" && parent.type !== "BinaryExpression" ? `${node.value}` : "";
  return CODE.test(text) && !NOT_A_CODE.test(text) ? text : undefined;
}

/** The messages in one file. A code must be written out in full, so that a search of the source finds it. */
export function messagesIn(file: string, source: string): Message[] {
  return Array.from(ancestries(parseSync(file, source).program)).flatMap((ancestry) => {
    const code = codeAt(ancestry);
    if (code === undefined) return [];
    if (code.includes("…")) throw new Error(`${file} puts the code ${code} together. Write it out in full.`);
    const [text, hint] = wordsBeside(ancestry).map((words) => textOf(words, ancestry));
    return { code, text, hint };
  });
}

export function allMessages(): Message[] {
  return globSync(["src/**/*.ts", "renderer/**/*.{ts,tsx}"], { cwd: packageFile() })
    .toSorted()
    .flatMap((file) => messagesIn(file, readFileSync(packageFile(file), "utf8")));
}
