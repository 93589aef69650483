import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { expect, test } from "vitest";

const runner = createRequire(import.meta.url).resolve("vscode-tmgrammar-test/dist/unit.js");
const grammars = ["xsd", "wsdl", "soap"].flatMap((id) => ["--grammar", `syntaxes/${id}.tmLanguage.json`]);

const samples = ["schema.xsd.txt", "contract.wsdl.txt", "requests.soap.txt"].map((file) => `test/syntaxes/${file}`);

test("each grammar gives its sample the scopes marked in it", () => {
  const { status, stdout, stderr } = spawnSync(process.execPath, [runner, ...grammars, ...samples], {
    cwd: resolve(import.meta.dirname, "../.."),
    encoding: "utf8",
  });
  expect(status, stdout + stderr).toBe(0);
  expect(stdout.match(/run success/g)).toHaveLength(samples.length);
});
