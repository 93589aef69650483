import { disk } from "../../workspace/host";
import { importContract } from "../../workspace/import-contract";
import type { Fetching } from "../../workspace/locate";
import { saveTlsChoice } from "../../workspace/tls-choice";
import { isRemote, uriOfArgument, uriOfPath } from "../../workspace/uris";
import { Workspace } from "../../workspace/workspace";
import { exactly, readArguments, usageFailure } from "../arguments";
import { CONTRACT_HELP, CONTRACT_OPTIONS, withFetching } from "../contracts";
import { EXIT } from "../exit";
import type { Help } from "../help";
import { printable } from "../output";
import { TLS_HELP, tlsChoiceOf } from "../tls-flags";

export const help: Help = {
  usage: ["URL --out DIR", "FILE --out DIR"],
  options: [
    ["--out DIR", "The folder to save into."],
    ["--force", "Replace files that are there already."],
    CONTRACT_HELP[0],
    ...TLS_HELP,
  ],
};

const OPTIONS = { ...CONTRACT_OPTIONS, out: { type: "string" }, force: { type: "boolean" } } as const;

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = readArguments("import", args, OPTIONS);
  const [url] = exactly("import", positionals, "contract's URL, or the zip, SoapUI project or Postman collection");
  const { out, force: overwrite, catalog = [] } = values;
  if (out === undefined) throw usageFailure("import", "Name the folder to save into with --out DIR.");
  if (!isRemote(url)) return importLocal(url, out, overwrite);

  // Without the cache, so that every document is the server's current one.
  const workspace = new Workspace(disk, { catalogs: catalog.map(uriOfPath) });
  const { paths, failures } = await withFetching(url, { ...values, download: true }, (fetching) =>
    importContract(workspace, uriOfArgument(url), out, { fetching: fetching as Fetching, overwrite }),
  );
  const choice = tlsChoiceOf(values, url);
  const more = choice ? await saveTlsChoice(paths[0] ?? "", choice) : [];
  console.log(printable([...paths, ...more].join("\n")));
  for (const failure of failures) console.error(printable(`Not saved: ${failure}`));
  return failures.length > 0 ? EXIT.findings : EXIT.fine;
}

async function importLocal(path: string, out: string, overwrite: boolean | undefined): Promise<number> {
  const { importFile } = await import("../../importers/import-file");
  const { paths, failures, summary, secrets = [] } = await importFile(path, out, overwrite);
  console.log(printable(paths.join("\n")));
  for (const failure of failures) console.error(printable(`Needs attention: ${failure}`));
  if (secrets.length > 0)
    console.error(`Passwords were left out. Set them as variables: ${secrets.map(({ name }) => name).join(", ")}.`);
  if (summary) console.error(printable(summary));
  return EXIT.fine;
}
