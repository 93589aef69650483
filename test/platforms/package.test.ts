// One packed tarball, taken through tour.mjs by each Node that users may have.
import { closeSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import manifest from "../../package.json";
import { makeIdentity } from "../support/certificates";
import { projectRoot, run, temporaryFolder } from "../support/cli";
import { hasPlatforms, home, program } from "./programs";

const tour = join(import.meta.dirname, "tour.mjs");
const EVERYWHERE = ["check", "sample", "mock", "send", "test", "tls", "lsp"];

describe.skipIf(!hasPlatforms)("the packed package", () => {
  let folder: string;
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), "castile-package-"));
    const packing = ["pack", "--silent", "--ignore-scripts", "--pack-destination", folder];
    const tarball = execFileSync("npm", packing, { cwd: projectRoot, encoding: "utf8" }).trim().split("\n").at(-1)!;
    execFileSync("tar", ["xzf", tarball], { cwd: folder });
    const { key, cert } = makeIdentity("Server", {
      issuer: makeIdentity("CA", { authority: true }),
      hosts: ["127.0.0.1"],
    });
    writeFileSync(join(folder, "server.key"), key);
    writeFileSync(join(folder, "server.crt"), cert);
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  // They share one cache folder, as one user's Nodes do.
  test.for([manifest.engines.node.replace(">=", ""), "20.19", "22", "24"])("works on Node %s", async (version) => {
    const env = { XDG_CACHE_HOME: join(folder, "cache") };
    const { stdout, stderr } = await run(program(`node-${version}`, "node"), [tour, folder], { env });
    expect(stdout.trim().split("\n"), stderr).toEqual([expect.stringMatching(`^linux v${version}\\.`), ...EVERYWHERE]);
  });

  test("works on Node for Windows, under wine", async () => {
    const scratch = temporaryFolder();
    const devices = join(home, "wine/dosdevices");
    // Wine serves this folder as \\files.invalid\share, without a network.
    const share = join(devices, "unc/files.invalid/share");
    mkdirSync(share, { recursive: true });
    rmSync(join(devices, "q:"), { force: true });
    symlinkSync(folder, join(devices, "q:"));
    onTestFinished(() => [share, join(devices, "q:")].forEach((path) => rmSync(path, { recursive: true })));

    // Node under wine cannot use Linux's pipes.
    const [out, err] = ["out", "err"].map((name) => openSync(join(scratch, name), "w"));
    const env = { ...process.env, WINEPREFIX: join(home, "wine"), WINEDEBUG: "-all", LC_ALL: "C.UTF-8" };
    const args = [join(home, "node-windows/node.exe"), `Z:${tour}`, "Q:\\"];
    await once(spawn("wine", args, { env, stdio: ["ignore", out, err] }), "exit");
    for (const descriptor of [out, err]) closeSync(descriptor);
    const [stdout, stderr] = ["out", "err"].map((name) => readFileSync(join(scratch, name), "utf8"));
    expect(stdout.trim().split("\n"), stderr).toEqual([
      expect.stringMatching(/^win32 v22\./),
      ...EVERYWHERE,
      ...["letter case", "drives", "shares"],
    ]);
  });
});
