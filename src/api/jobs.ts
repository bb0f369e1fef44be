import { Hono } from "hono";
import type { Runner } from "../app/jobs/runner.ts";
import { USE_CASES, type UseCaseName } from "../app/use-cases.ts";
import type { Diagnostic } from "../model/diagnostic.ts";

const refusal = (code: string, message: string): { error: Diagnostic } => ({ error: { code, message } });

/** `POST /call/NAME?job=ID` answers with one `JobEvent` a line. `DELETE /jobs/ID` cancels it. */
export function jobRoutes(runner: Runner): Hono {
  const running = new Map<string, () => void>();
  const routes = new Hono();

  routes.post("/call/:name", async (context) => {
    const name = context.req.param("name");
    if (!Object.hasOwn(USE_CASES, name))
      return context.json(refusal("api.unknown", "There is no such use case."), 404);
    const input: unknown = await context.req.json().catch(() => undefined);
    if (input === undefined) return context.json(refusal("api.not-json", "The request is not JSON."), 400);

    const id = context.req.query("job") ?? crypto.randomUUID();
    let listening = true;
    const events = new ReadableStream<Uint8Array>({
      start(stream) {
        const cancel = runner.start(name as UseCaseName, input, (json, isLast) => {
          if (listening) stream.enqueue(Buffer.from(`${json}\n`));
          if (listening && isLast) stream.close();
          if (isLast) running.delete(id);
        });
        running.set(id, cancel);
      },
      // A window that is reloaded or closed does not stop an import half-way.
      cancel: () => void (listening = false),
    });
    return context.body(events, 200, { "Content-Type": "application/x-ndjson" });
  });

  routes.delete("/jobs/:id", (context) => {
    running.get(context.req.param("id"))?.();
    return context.body(null, 204);
  });
  return routes;
}
