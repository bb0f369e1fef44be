import { readFileSync } from "node:fs";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { serve } from "../../src/api/server.ts";
import { smallCase, writeFiles } from "../support/samples.js";

let server;
let token;
beforeAll(async () => {
  server = await serve();
  token = server.url.searchParams.get("token");
});
afterAll(() => server.close());

/** Sends the path and headers exactly as given, which `fetch` would not. */
function send(path, { method = "GET", headers, body } = {}) {
  return new Promise((resolve, reject) => {
    request({ host: "127.0.0.1", port: server.url.port, path, method, headers }, async (response) =>
      resolve({ status: response.statusCode, headers: response.headers, body: await text(response) }),
    )
      .on("error", reject)
      .end(body);
  });
}

async function call(name, input) {
  const { body } = await send(`/${token}/api/call/${name}`, { method: "POST", body: JSON.stringify(input) });
  return body
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

it("serves the page, and its scripts, to the holder of the token", async () => {
  const page = await send(`/?token=${token}`);
  expect(page.headers["content-security-policy"]).toContain("script-src 'self';");
  expect(page.headers["set-cookie"]).toBeUndefined();
  const script = await send(/src="([^"]+\.js)"/.exec(page.body)[1]);
  expect([script.status, script.headers["content-type"]]).toEqual([
    200,
    expect.stringContaining("javascript"),
  ]);
});

describe("a request gets nothing", () => {
  it("without the token, or with a wrong one", async () => {
    const script = /assets\/[^"]+\.js/.exec((await send(`/?token=${token}`)).body)[0];
    const wrong = `${token.slice(0, -1)}x`;
    const paths = [
      "/",
      `/${script}`,
      "/api/call/workspace",
      "/api/uploads",
      `/?token=${wrong}`,
      "/?token=",
      `/${wrong}/${script}`,
      `/${token.slice(1)}/`,
      "//",
    ];
    const answers = await Promise.all(
      paths.flatMap((path) => ["GET", "POST", "PUT"].map((method) => send(path, { method }))),
    );
    expect(new Set(answers.map(({ status, body }) => `${status}${body}`))).toEqual(new Set(["401"]));
  });

  it.each([
    { Host: "other.example" },
    { Host: "localhost.other.example" },
    { Origin: "http://other.example" },
    { Origin: "http://127.0.0.1:1" },
    { Origin: "null" },
  ])("with %o", async (headers) => {
    expect(await send(`/?token=${token}`, { headers })).toMatchObject({ status: 403, body: "" });
  });

  it.each([
    "../../../package.json",
    "..%2f..%2f..%2fpackage.json",
    "%2e%2e/%2e%2e/built",
    "..%5c..%5cbuilt",
    "..%2findex.html",
    "%00",
  ])("from outside the served folder: %s", async (path) => {
    const { status, body } = await send(`/${token}/assets/${path}`);
    expect(`${status} ${body}`).toMatch(/^(400 |404 404 Not Found)$/);
  });
});

it("works through an SSH tunnel that changes the port", async () => {
  const headers = { Host: "localhost:9000", Origin: "http://localhost:9000" };
  expect((await send(`/?token=${token}`, { headers })).status).toBe(200);
});

it("gives every failure one shape", async () => {
  expect((await send(`/${token}/api/call/constructor`, { method: "POST", body: "{}" })).status).toBe(404);
  expect((await send(`/${token}/api/call/overview`, { method: "POST", body: "{" })).status).toBe(400);
  expect(await call("overview", {})).toMatchObject([{ type: "error", error: { code: "settings.invalid" } }]);
  expect(await call("overview", { project: "absent" })).toMatchObject([
    { type: "error", error: { code: "project.missing", file: "absent" } },
  ]);
});

it("streams a job's progress, and a cancelled import leaves the project as it was and unlocked", async () => {
  const { report, tester } = smallCase({ dies: 2500 });
  const { project, ...files } = writeFiles({ tester });
  const upload = JSON.parse((await send(`/${token}/api/uploads`, { method: "PUT", body: report })).body);
  const events = await call("importFiles", { project, files: [{ ...upload, name: "timing.rpt" }] });
  expect(events[0]).toMatchObject({ type: "progress", step: "Reading timing.rpt" });
  expect(events.at(-1)).toMatchObject({ type: "result", result: { paths: 150 } });

  const before = readFileSync(project);
  const base = `${server.url.origin}/${token}/api`;
  const response = await fetch(`${base}/call/importFiles?job=7`, {
    method: "POST",
    body: JSON.stringify({ project, files: [{ path: files.tester }] }),
  });
  let received = "";
  for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
    received += chunk;
    if (chunk.includes("Saving")) await fetch(`${base}/jobs/7`, { method: "DELETE" });
  }
  expect(received).toContain("job.cancelled");
  expect(readFileSync(project).equals(before)).toBe(true);
  expect((await call("removeImport", { project, source: 1 })).at(-1).type).toBe("result");
});
