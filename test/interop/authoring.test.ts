import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { AUTHORED } from "../features/actions/authored";
import { run, temporaryFolder } from "../support/cli";
import { available } from "../support/requirements";
import { snippetsOf } from "../support/snippets";

const PYTHON = "/usr/bin/python3";
const hasZeep = available(spawnSync(PYTHON, ["-c", "import zeep"]).status === 0, "zeep");

const COUNT_OPERATIONS = `
import sys, zeep
for path in sys.argv[1:]:
    print(sum(len(port.binding.all()) for service in zeep.Client(path).wsdl.services.values() for port in service.ports.values()))`;

// zeep reads WSDL 1.1 only.
test.runIf(hasZeep)(
  "zeep loads what the authoring commands and the WSDL templates write, and finds operations in it",
  async () => {
    const templates = snippetsOf("wsdl").filter(
      ({ isFileTemplate, text }) => isFileTemplate && text.includes("definitions"),
    );
    const contracts: Record<string, string>[] = templates.map(({ text }) => ({ "template.wsdl": text }));
    for (const [name, write] of Object.entries(AUTHORED)) if (!name.includes("2.0")) contracts.push(await write());
    const roots = contracts.map((files) => join(temporaryFolder(files), Object.keys(files)[0]));
    const { stdout, stderr } = await run(PYTHON, ["-c", COUNT_OPERATIONS, ...roots]);
    expect(stderr).toBe("");
    expect(
      stdout
        .trim()
        .split("\n")
        .map((count) => Number(count) > 0),
    ).toEqual(roots.map(() => true));
  },
);
