import { Hono } from "hono";
import { getMimeType } from "hono/utils/mime";
import { readdir, readFile } from "node:fs/promises";
import { packageFile } from "../package-file.ts";

const rendererFile = (...parts: string[]): string => packageFile("dist/renderer", ...parts);

/** Serves the built window. Only a name that its folder lists is read, so no path can climb out. */
export function rendererRoutes(base: string): Hono {
  const routes = new Hono();
  routes.get("/", async (context) => {
    const page = await readFile(rendererFile("index.html"), "utf8");
    return context.html(page.replaceAll('"./assets/', `"${base}assets/`));
  });
  routes.get("/assets/:name", async (context) => {
    const name = context.req.param("name");
    if (!(await readdir(rendererFile("assets"))).includes(name)) return context.notFound();
    const type = getMimeType(name) ?? "application/octet-stream";
    return context.body(await readFile(rendererFile("assets", name)), 200, { "Content-Type": type });
  });
  return routes;
}
