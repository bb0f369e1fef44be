import { Hono } from "hono";
import { Runner } from "../app/jobs/runner.ts";
import { jobRoutes } from "./jobs.ts";
import { rendererRoutes } from "./renderer-files.ts";
import { Uploads } from "./uploads.ts";

// Plotly and Mantine set inline styles. Scripts, and every connection, stay with this origin.
const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

export interface Handler {
  fetch(request: Request): Promise<Response>;
  /** Cancels what is running, and removes uploaded copies. */
  close(): Promise<void>;
}

/** The whole app behind one function, for Electron and the browser alike. The page's links begin with `base`. */
export function createHandler(base = "/"): Handler {
  const runner = new Runner();
  const uploads = new Uploads();
  const app = new Hono();
  app.use(async (context, next) => {
    await next();
    context.header("Content-Security-Policy", CONTENT_SECURITY_POLICY);
    context.header("X-Content-Type-Options", "nosniff");
    context.header("Referrer-Policy", "no-referrer");
    context.header("Cache-Control", "no-store");
  });
  app.put("/api/uploads", async (context) => context.json({ path: await uploads.save(context.req.raw) }));
  app.route("/api", jobRoutes(runner));
  app.route("/", rendererRoutes(base));
  return {
    fetch: async (request) => app.fetch(request),
    async close() {
      await runner.close();
      uploads.clear();
    },
  };
}
