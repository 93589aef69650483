import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { problemsOf } from "../../server/src/features/diagnostics";
import { diagnosticsOf } from "../../server/src/workspace/diagnostics";
import { disk } from "../../server/src/workspace/host";
import { uriOfPath } from "../../server/src/workspace/uris";
import { Workspace } from "../../server/src/workspace/workspace";

/** Unpacks the W3C XML Schema test suite into `cache`, once, and returns its folder. */
export function unpack(archive: string, cache: string) {
  const folder = join(cache, `xsts-${statSync(archive).size}`);
  if (!existsSync(folder)) {
    mkdirSync(cache, { recursive: true });
    const partial = mkdtempSync(`${folder}-`);
    execFileSync("tar", ["-xf", archive, "-C", partial]);
    renameSync(partial, folder);
  }
  return join(folder, basename(archive, ".tar.xz"));
}

export function casesIn(folder: string) {
  const rows = readFileSync(join(folder, "CASES.tsv"), "utf8").split("\n").slice(1).filter(Boolean);
  return rows.map((row) => {
    const [, expected, peer, schema, instance] = row.split("\t");
    return {
      name: instance ? `${schema} ${instance.replace(/.*\//, "")}` : schema,
      expected,
      peer,
      schema,
      instance,
    };
  });
}

/** Each case's verdict by `check --strict`, with the case's schema as `--schema` for an instance that names none. */
export async function judge(folder: string, cases: ReturnType<typeof casesIn>, xsd?: "1.1") {
  const workspace = new Workspace(disk, { strict: true });
  const results = [];
  for (const one of cases) {
    const file = await workspace.file(uriOfPath(join(folder, one.instance || one.schema)));
    workspace.settings = { strict: true, xsd, schema: uriOfPath(join(folder, one.schema)) };
    const problems = await problemsOf(workspace, file);
    const unhinted = Boolean(one.instance) && !/schemaLocation\s*=/i.test(file.text);
    const error = diagnosticsOf(problems, { strict: true }).find(({ severity }) => severity === "error");
    results.push({ ...one, unhinted, error, verdict: error ? "invalid" : "valid" });
    workspace.index.clear();
    workspace.sweep();
  }
  return results;
}
