// cache/ and project/ were written by the first release.

import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Workspace } from "../../server/src/workspace/workspace";
import { castile, startCastile } from "../support/cli";
import { memoryHost } from "../support/fixture";

test("a contract in the first release's download cache loads, with its import, and without the network", async () => {
  const workspace = new Workspace(memoryHost(new Map()), {}, join(import.meta.dirname, "cache"));
  const { symbols } = await workspace.contract("http://127.0.0.1:39909/orders?wsdl");
  expect(symbols.lookup("element", { namespace: "urn:example:orders", localName: "getOrder" })).toBeDefined();
});

test("its answer file and its castile.json have no error, and the answers are served", async () => {
  const cwd = join(import.meta.dirname, "project");
  expect((await castile(["check", "."], { cwd })).stderr).toContain("3 files checked: 0 errors, 0 warnings");
  const mock = startCastile(["mock", "orders.wsdl", "--listen", "0"], { cwd });
  onTestFinished(async () => void (await mock.stop()));
  const [address] = await mock.lines();
  expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\//);
  const { stdout: body } = await castile(["sample", "orders.wsdl", "cancelOrder", "--envelope"], { cwd });
  const answer = await fetch(address, { method: "POST", headers: { "Content-Type": "text/xml" }, body });
  expect([answer.status, await answer.text()]).toEqual([500, expect.stringContaining("orderFault")]);
});
