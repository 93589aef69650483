import { readFileSync } from "node:fs";
import { disk } from "../../server/src/workspace/host";
import { uriOfPath } from "../../server/src/workspace/uris";
import { Workspace } from "../../server/src/workspace/workspace";
import { corpusPath, hasCorpus } from "./shared";

/** The corpus's production contracts. `operations` is zeep's count. Empty without the corpus. */
export function corpusRoots(label?: "clean" | "broken" | "disputed") {
  const rows = hasCorpus ? readFileSync(corpusPath("contracts/ROOTS.tsv"), "utf8").trim().split("\n").slice(1) : [];
  return rows
    .map((row) => row.split("\t"))
    .filter((row) => !label || row[1] === label)
    .map(([name, label, bytes, , operations]) => {
      const path = corpusPath("contracts", name);
      return { name, label, path, uri: uriOfPath(path), bytes: Number(bytes), operations: Number(operations) };
    });
}

/** Offline, with the corpus's catalog and no cache. */
export function corpusWorkspace() {
  return new Workspace(disk, { catalogs: [uriOfPath(corpusPath("catalog.xml"))] });
}

/** Both sides of each pair of versions. Three pairs are schemas without a WSDL. */
export function versionRoots() {
  const rows = hasCorpus ? readFileSync(corpusPath("versions/PAIRS.tsv"), "utf8").trim().split("\n").slice(1) : [];
  return rows
    .flatMap((row) => row.split("\t").slice(1, 3))
    .map((name) => ({ name, path: corpusPath("versions", name), uri: uriOfPath(corpusPath("versions", name)) }));
}
