import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { hasPeers, serviceUrl } from "../peers/peers";
import { temporaryFolder } from "../support/cli";
import { freshClone, succeed } from "../support/clone";

/** The checkout's own installation has filled npm's cache. */
function npm(cwd: string, ...args: string[]) {
  return succeed(cwd, "npm", ...args, "--offline", "--no-audit", "--no-fund");
}

async function expectToPlaceAnOrder(castile: string) {
  const cwd = temporaryFolder();
  const contract = `${await serviceUrl("metro-soap11")}?wsdl`;
  await writeFile(join(cwd, "order.soap"), await succeed(cwd, castile, "sample", contract, "placeOrder"));
  const [{ response }] = JSON.parse(await succeed(cwd, castile, "send", "order.soap", "--format", "json"));
  expect(response).toMatchObject({ status: 200, fault: null, envelope: expect.stringContaining("placeOrderResponse") });
}

describe.skipIf(!hasPeers)("installed outside the checkout, castile places an order", () => {
  test("from `npm pack` of a fresh clone", async () => {
    const project = temporaryFolder({ "package.json": "{}" });
    const packed = await npm(await freshClone(temporaryFolder()), "pack", "--silent", "--pack-destination", project);
    await npm(project, "install", `./${packed.trim()}`);
    expect(existsSync(join(project, "node_modules/castile/dist/THIRD-PARTY-NOTICES.txt"))).toBe(true);
    await expectToPlaceAnOrder(join(project, "node_modules/.bin/castile"));
  });

  test("from a git URL", async () => {
    const project = temporaryFolder({ "package.json": "{}" });
    await npm(project, "install", `git+${pathToFileURL(await freshClone(temporaryFolder()))}`);
    await expectToPlaceAnOrder(join(project, "node_modules/.bin/castile"));
  });

  test("globally, from a git URL", async () => {
    const prefix = temporaryFolder();
    await npm(
      prefix,
      "install",
      "--global",
      "--prefix",
      prefix,
      `git+${pathToFileURL(await freshClone(temporaryFolder()))}`,
    );
    await expectToPlaceAnOrder(join(prefix, "bin/castile"));
  });
});
