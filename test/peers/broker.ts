import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { TestProject } from "vitest/node";
import { Stacks, type Stack } from "./stacks";

declare module "vitest" {
  interface ProvidedContext {
    peerBroker: string;
  }
}

/** Global set-up. Test workers are separate processes; they share the stacks by asking this server for them. */
export default async function startBroker(project: TestProject) {
  const stacks = new Stacks();
  const server = createServer(async ({ url = "" }, response) => {
    const wanted = url.slice(1);
    try {
      response.end(JSON.stringify(await (wanted === "keys" ? stacks.keys() : stacks.urls(wanted as Stack))));
    } catch (error) {
      response.writeHead(500).end(String(error));
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  project.provide("peerBroker", `http://127.0.0.1:${(server.address() as AddressInfo).port}/`);

  return async () => {
    server.close();
    server.closeAllConnections();
    await stacks.stop();
  };
}
