import { Hono, type Context } from "hono";
import type { RunningJob } from "../app/jobs/protocol.ts";
import type { Listener, Runner } from "../app/jobs/runner.ts";
import { USE_CASES, type UseCaseName } from "../app/use-cases.ts";
import type { Diagnostic } from "../model/diagnostic.ts";

interface Running extends RunningJob {
  listeners: Set<Listener>;
  /** The latest event, with which a window that joins later begins. */
  latest?: string;
  cancel?(): void;
}

const refusal = (code: string, message: string): { error: Diagnostic } => ({ error: { code, message } });

/** Answers with a call's events from now on, one `JobEvent` a line. */
function streamEvents(context: Context, { listeners, latest }: Running): Response {
  let listener: Listener;
  const events = new ReadableStream<Uint8Array>({
    start(stream) {
      listener = (json, isLast) => {
        stream.enqueue(Buffer.from(`${json}\n`));
        if (isLast) stream.close();
      };
      listeners.add(listener);
      if (latest) listener(latest, false);
    },
    // A window that is reloaded or closed does not stop an import half-way.
    cancel: () => void listeners.delete(listener),
  });
  return context.body(events, 200, { "Content-Type": "application/x-ndjson" });
}

/** Starts use cases, and lists, follows and cancels the jobs among them. */
export function jobRoutes(runner: Runner): Hono {
  const running = new Map<string, Running>();
  const routes = new Hono();

  routes.post("/call/:name", async (context) => {
    const name = context.req.param("name") as UseCaseName;
    if (!Object.hasOwn(USE_CASES, name))
      return context.json(refusal("api.unknown", "There is no such use case."), 404);
    const input: unknown = await context.req.json().catch(() => undefined);
    if (input === undefined) return context.json(refusal("api.not-json", "The request is not JSON."), 400);

    const id = context.req.query("job") ?? crypto.randomUUID();
    const call: Running = { id, name, input, listeners: new Set() };
    running.set(id, call);
    call.cancel = runner.start(name, input, (json, isLast) => {
      call.latest = json;
      if (isLast) running.delete(id);
      for (const listener of call.listeners) listener(json, isLast);
    });
    return streamEvents(context, call);
  });

  routes.get("/jobs", (context) => {
    const jobs = [...running.values()].filter(({ name }) => USE_CASES[name].kind === "job");
    return context.json(jobs.map(({ id, name, input }): RunningJob => ({ id, name, input })));
  });

  routes.get("/jobs/:id", (context) => {
    const job = running.get(context.req.param("id"));
    return job ? streamEvents(context, job) : context.body(null, 204);
  });

  routes.delete("/jobs/:id", (context) => {
    running.get(context.req.param("id"))?.cancel?.();
    return context.body(null, 204);
  });
  return routes;
}
