import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { NS } from "../../server/src/xml/namespaces";
import { serve } from "../http/servers";
import { envelope, ORDERS, reply } from "../requests/sending";
import { startCastile, temporaryFolder } from "../support/cli";

async function mockIn(cwd: string, ...flags: string[]) {
  const mock = startCastile(["mock", "orders.wsdl", "--listen", "0", ...flags], {
    cwd,
    env: { NO_PROXY: "127.0.0.1" },
  });
  onTestFinished(async () => void (await mock.stop()));
  const [address] = await mock.lines();
  expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\//);
  return async (id: string) => {
    const body = envelope(`<o:getOrder><o:orderId>${id}</o:orderId></o:getOrder>`);
    const headers = { "Content-Type": "text/xml", Authorization: "Bearer caller-secret" };
    return (await fetch(address, { method: "POST", headers, body })).text();
  };
}

test("recorded answers are given again, by their requests and in their order, and hold no secret", async () => {
  const { url, seen } = await serve(({ headers }, response) => {
    const header = `<w:Security xmlns:w="${NS.wsse}">header-secret</w:Security>`;
    const content = `<n>${seen.length}</n><echo>${headers.authorization}</echo><sessionToken>field-secret</sessionToken><t>{{$env PATH}}</t>`;
    reply(response, envelope(`<o:getOrderResponse>${content}</o:getOrderResponse>`, { header }), 200, {
      "Set-Cookie": "id=cookie-secret",
    });
  });
  const cwd = temporaryFolder(ORDERS);
  const calls = async (call: (id: string) => Promise<string>) => [
    await call("O-000001"),
    await call("O-000002"),
    await call("O-000001"),
  ];
  const live = await calls(await mockIn(cwd, "--record", url));
  expect(live[0]).toContain("field-secret");
  expect(readFileSync(join(cwd, "orders.mock.soap"), "utf8")).not.toContain("-secret");

  const replayed = await calls(await mockIn(cwd));
  expect(replayed.map((text) => /<n>(\d)/.exec(text)?.[1])).toEqual(["1", "2", "3"]);
  expect([seen.length, replayed[0]]).toEqual([3, expect.stringContaining("{$env PATH}}")]);
});
