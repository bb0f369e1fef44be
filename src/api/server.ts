import { getRequestListener } from "@hono/node-server";
import { randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { InputError } from "../model/diagnostic.ts";
import { createHandler } from "./handler.ts";

export interface BrowserServer {
  /** The address to open, with the token. */
  url: URL;
  close(): Promise<void>;
}

/** Any port is allowed, since an SSH tunnel may change it. Any other name may be DNS rebinding. */
const LOCAL_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/;

function isFromOwnPage({ headers: { host = "", origin } }: IncomingMessage): boolean {
  return LOCAL_HOST.test(host) && (origin === undefined || origin === `http://${host}`);
}

/**
 * The request's path without the token, or undefined if it has none. The page has the token in its
 * query, and what it loads has it as the first folder. A cookie would not do: browsers send cookies to
 * every port of a host, and other users' servers listen there.
 */
function authorisedPath(target: string, token: string): string | undefined {
  const matches = (given: string): boolean => {
    const [a, b] = [Buffer.from(given), Buffer.from(token)];
    return a.length === b.length && timingSafeEqual(a, b);
  };
  const [, folder = "", rest] = /^\/([^/?]*)(\/.*)$/.exec(target) ?? [];
  if (matches(folder)) return rest;
  return matches(new URLSearchParams(target.split("?")[1]).get("token") ?? "") ? target : undefined;
}

/** Serves the app on the loopback address, to whoever has this launch's token. Port 0 is any free one. */
export async function serve(port = 0): Promise<BrowserServer> {
  const token = randomBytes(24).toString("hex");
  const handler = createHandler(`/${token}/`);
  const answer = getRequestListener(handler.fetch);
  // An upload over a slow tunnel may take as long as it needs.
  const server = createServer({ requestTimeout: 0 }, (request, response) => {
    const path = authorisedPath(request.url ?? "", token);
    if (!isFromOwnPage(request)) return void response.writeHead(403).end();
    if (path === undefined) return void response.writeHead(401).end();
    request.url = path;
    void answer(request, response);
  });
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
  } catch (error) {
    throw new InputError({
      code: "server.port",
      message: `Port ${port} cannot be used (${(error as NodeJS.ErrnoException).code}).`,
      hint: "Choose another with --port, or leave it out.",
    });
  }
  return {
    url: new URL(`http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${token}`),
    async close() {
      server.close();
      server.closeAllConnections();
      await handler.close();
    },
  };
}
