import { type Speller, spellerOf } from "../../base/nearest";
import { Failure, type Problem } from "../../base/problem";
import { rangeOf, sourceOf, spanAt } from "../../base/spans";
import { quoted } from "../../base/wording";
import type { TextFile } from "../../workspace/documents";
import type { FolderEntry } from "../../workspace/host";
import type { Fetching } from "../../workspace/locate";
import { workspaceProblem } from "../../workspace/rules";
import { fileNameOf, folderOf, isFile } from "../../workspace/uris";
import type { Workspace } from "../../workspace/workspace";
import { nameSpan } from "../../xml/spans";
import { currentFile, uriOfWritten } from "../files";
import { requestProblem } from "../rules";
import { isAnswerFile } from "../syntax/answer-table";
import { argumentNamed, directiveNamed } from "../syntax/directives";
import type { Request, RequestFile } from "../syntax/model";
import { parseRequestFile } from "../syntax/parse";
import { asWord, hasVariable } from "../syntax/words";
import { checkFaultName } from "../target";
import { type Environments, environmentsFor } from "../variables/environments";
import { checkPlaceholders } from "./placeholders";
import { checkRequest, spanOfRequest } from "./request";
import { type Resolved, resolveRequest } from "./resolve";
import { checkPasswords, checkVariables } from "./variables";

/** All that is wrong with a request file. It uses the network only with `fetching`. */
export async function checkRequestFile(
  workspace: Workspace,
  source: TextFile,
  fetching?: Fetching,
): Promise<Problem[]> {
  const file = parseRequestFile(source);
  const groups: (readonly Problem[])[] = [
    source.encodingProblems,
    file.problems,
    checkPasswords(file),
    checkPlaceholders(file),
  ];
  const data = await columnsOf(workspace, file);
  groups.push(data.problems);
  let environments: Environments | undefined;
  try {
    if (file.uses.length > 0) environments = await environmentsFor(workspace, file.uri);
    if (environments) groups.push(checkVariables(file, environments, data.names));
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const { start = 0, end = 0 } = file.uses[0] ?? {};
    groups.push([requestProblem("invalid-environment", spanAt(file, start, end), error.message)]);
  }
  const listings = new Map<string, Listing>();
  for (const request of file.requests) {
    const resolved = await resolveRequest(workspace, file, request, { environments, fetching });
    const { lookup, document } = resolved;
    groups.push(checkRequest(file, request, document, lookup), checkAddress(file, request, resolved));
    groups.push(checkFaultName(file, resolved.directives, lookup), checkValidated(source, resolved));
    const missing = await missingFiles(workspace, file, resolved, listings);
    const isOwnCause = ({ span }: Problem): boolean => !missing.some((other) => other.span.from === span.from);
    groups.push(missing, lookup.problems.filter(isOwnCause));
  }
  return inOrder(groups.flat(), file.uri);
}

/** Only the command line says so: in the editor, a request without a contract is nothing to underline. */
function checkValidated({ languageId }: TextFile, { lookup, envelope }: Resolved): Problem[] {
  if (languageId !== undefined || !envelope || lookup.named || lookup.contract) return [];
  const message =
    "No contract was found for this request, so its body was not validated. Name a @contract, or pass --schema.";
  return [workspaceProblem("no-schema", nameSpan(envelope.root), message)];
}

/** Those of the file's `@data`. Undefined where they cannot all be known. */
async function columnsOf(
  workspace: Workspace,
  file: RequestFile,
): Promise<{ names: string[] | undefined; problems: Problem[] }> {
  const paths = file.requests.flatMap(
    ({ directives }) => argumentNamed(directiveNamed(directives, "data"), "PATH") ?? [],
  );
  const problems: Problem[] = [];
  let names: Set<string> | undefined = new Set();
  for (const { text, start, end } of new Map(paths.map((path) => [path.text, path])).values()) {
    const uri = uriOfWritten(text, file.uri);
    try {
      const isThere = !hasVariable(text) && workspace.reaches(uri) && (await currentFile(workspace, uri));
      if (!isThere) names = undefined;
      else
        for (const row of await (await import("../variables/data")).rowsIn(workspace, uri))
          for (const name of row.keys()) names?.add(name);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      problems.push(requestProblem("invalid-data", spanAt(file, start, end), error.message));
      names = undefined;
    }
  }
  return { names: names && [...names], problems };
}

function checkAddress(file: RequestFile, request: Request, { lookup }: Resolved): Problem[] {
  if (request.line || lookup.named || lookup.target || isAnswerFile(file.uri)) return [];
  const message = "The request has no address. Put a line with POST and the address above it, or name a @contract.";
  return [requestProblem("request-syntax", spanOfRequest(file, request), message)];
}

async function missingFiles(
  workspace: Workspace,
  file: RequestFile,
  { directives, bodyPath }: Resolved,
  listings: Map<string, Listing>,
): Promise<Problem[]> {
  const paths = directives
    .flatMap((directive) => directive.arguments)
    .flatMap(({ description, value }) =>
      description?.type === "path" || description?.type === "contract" ? value : [],
    );
  const problems: Problem[] = [];
  for (const { text, start, end } of bodyPath ? [...paths, bodyPath] : paths) {
    const uri = uriOfWritten(text, file.uri);
    if (text === "" || hasVariable(text) || !isFile(uri) || !workspace.reaches(uri)) continue;
    const folder = folderOf(uri);
    const listing = listings.get(folder) ?? listingOf(await workspace.host.list(folder));
    listings.set(folder, listing);
    const wanted = fileNameOf(uri);
    if (listing.names.has(comparable(wanted))) continue;
    const nearest = listing.nearestTo(wanted);
    const advice = nearest ? `Did you mean ${quoted(nearest)}?` : "A path counts from the request file's folder.";
    const isAsWritten = file.text.slice(start, end) === asWord(text) && text.endsWith(wanted);
    const replacements = nearest && isAsWritten ? [asWord(text.slice(0, -wanted.length) + nearest)] : undefined;
    const message = `There is no file ${quoted(text, 200)}. ${advice}`;
    problems.push(requestProblem("missing-file", spanAt(file, start, end), message, { replacements }));
  }
  return problems;
}

/** A folder's files. It tells whether an attachment is there, which may be too large to read for that. */
interface Listing {
  readonly names: ReadonlySet<string>;
  readonly nearestTo: Speller;
}

function listingOf(entries: readonly FolderEntry[]): Listing {
  const names = entries.flatMap(({ name, isFolder }) => (isFolder ? [] : name));
  return { names: new Set(names.map(comparable)), nearestTo: spellerOf(names) };
}

function comparable(name: string): string {
  return process.platform === "linux" ? name : name.normalize().toLowerCase();
}

/** Requests share the file's own directives and may share a body's file, so a problem may be found twice. */
function inOrder(problems: readonly Problem[], uri: string): Problem[] {
  const keyed = problems.map((problem) => {
    const key = `${sourceOf(problem.span).uri} ${rangeOf(problem.span).start} ${problem.message}`;
    return [key, problem] as const;
  });
  const place = ({ span }: Problem): number => (sourceOf(span).uri === uri ? rangeOf(span).start : Number.MAX_VALUE);
  return [...new Map(keyed).values()].sort((a, b) => place(a) - place(b));
}
