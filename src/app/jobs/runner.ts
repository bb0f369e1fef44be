import { extname } from "node:path";
import { Worker } from "node:worker_threads";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { USE_CASES, type UseCaseName } from "../use-cases.ts";
import { bugReport, CANCELLED, type Call, type JobEvent, type Reply } from "./protocol.ts";

/** Given each `JobEvent` as JSON. */
export type Listener = (json: string, isLast: boolean) => void;

const WORKER_FILE = new URL(`./worker${extname(import.meta.filename)}`, import.meta.url);

/** A worker thread and the calls that wait on it. */
class Thread {
  alive = true;
  private readonly worker = new Worker(WORKER_FILE);
  private readonly listeners = new Map<number, Listener>();
  private calls = 0;

  constructor() {
    this.worker.on("message", ({ id, json, isLast }: Reply) => {
      const listener = this.listeners.get(id);
      if (isLast) this.listeners.delete(id);
      listener?.(json, isLast);
    });
    this.worker.on("error", (error) => void this.stop(bugReport(error)));
    this.worker.on("exit", (code) => void this.stop(bugReport(`its worker stopped with code ${code}`)));
  }

  call(name: string, input: unknown, listener: Listener): void {
    this.listeners.set(++this.calls, listener);
    this.worker.postMessage({ id: this.calls, name, input } satisfies Call);
  }

  /** SQLite rolls back what the thread had not committed. Callers hear of it once its lock is gone. */
  async stop(error: Diagnostic): Promise<void> {
    if (!this.alive) return;
    this.alive = false;
    await this.worker.terminate();
    const json = JSON.stringify({ type: "error", error } satisfies JobEvent);
    for (const listener of this.listeners.values()) listener(json, true);
    this.listeners.clear();
  }
}

/** Runs use cases off the main thread, so that the window never waits on one. */
export class Runner {
  private queries?: Thread;
  private readonly jobs = new Set<Thread>();

  /** Returns a function that cancels the call, if it is a job. */
  start(name: UseCaseName, input: unknown, listener: Listener): () => void {
    if (USE_CASES[name].kind === "query") {
      if (!this.queries?.alive) this.queries = new Thread();
      this.queries.call(name, input, listener);
      return () => {};
    }
    const thread = new Thread();
    this.jobs.add(thread);
    thread.call(name, input, (json, isLast) => {
      listener(json, isLast);
      if (!isLast) return;
      this.jobs.delete(thread);
      void thread.stop(CANCELLED);
    });
    return () => void thread.stop(CANCELLED);
  }

  async close(): Promise<void> {
    await Promise.all([this.queries, ...this.jobs].map(async (thread) => thread?.stop(CANCELLED)));
  }
}
