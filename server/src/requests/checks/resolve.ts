// What is known of a request before it is sent: its variables' values, its envelope and its target.

import { Failure, unlessFailure } from "../../base/problem";
import type { Envelope } from "../../soap/envelope";
import type { Fetching } from "../../workspace/locate";
import type { Workspace } from "../../workspace/workspace";
import type { XmlDocument } from "../../xml/tree";
import { currentFile, uriOfWritten } from "../files";
import { withContractFound } from "../moved-contract";
import { isAnswerFile } from "../syntax/answer-table";
import { formatIn } from "../syntax/body";
import type { Directive, Request, RequestFile, Word } from "../syntax/model";
import { hasVariable } from "../syntax/words";
import { findTarget, type TargetLookup } from "../target";
import { type Environments, valuesIn } from "../variables/environments";
import { Variables } from "../variables/variables";
import { envelopeIn, textAsXml } from "./request";

/** A request as far as it can be known without sending it. */
export interface Resolved {
  readonly lookup: TargetLookup;
  /** The body as written: a slice of the request file, or the file that it names. */
  readonly document: XmlDocument | undefined;
  readonly envelope: Envelope | undefined;
  /** With those variables replaced that are in the file or shared by all environments. */
  readonly directives: readonly Directive[];
  /** The path of the body's file, likewise. */
  readonly bodyPath: Word | undefined;
}

export interface ResolveOptions {
  readonly environments?: Environments;
  /** Without it, the network is never used: a contract at a URL comes from the cache or not at all. */
  readonly fetching?: Fetching;
}

/** Finds a request's body, contract and operation, for diagnostics, completion and views. It reads no secret. */
export async function resolveRequest(
  workspace: Workspace,
  file: RequestFile,
  request: Request,
  { environments = { names: [], values: [] }, fetching }: ResolveOptions = {},
): Promise<Resolved> {
  const variables = knownVariables(file, request, environments);
  const known = async (word: Word): Promise<Word> =>
    hasVariable(word.text)
      ? { ...word, text: (await variables.expand(word.text).catch(unlessFailure)) ?? word.text }
      : word;
  const written: Directive[] = [];
  for (const directive of request.directives) {
    const expanded = directive.arguments.map(async (one) => ({ ...one, value: await known(one.value) }));
    written.push({ ...directive, arguments: await Promise.all(expanded) });
  }
  const { directives, notes } = await withContractFound(workspace, file, written);

  const { body, line } = request;
  const bodyPath = body?.kind === "file" ? await known(body.path) : undefined;
  const included =
    bodyPath && (await currentFile(workspace, uriOfWritten(bodyPath.text, file.uri)).catch(unlessFailure));
  const format = isAnswerFile(file.uri) ? "other" : formatIn(request.headers);
  const fromFile = included && (/^\s*</.test(included.text) || format === "xml") ? included.xml : undefined;
  const document = body?.kind === "xml" ? body.xml : (fromFile ?? textAsXml(file, request, format));
  const envelope = envelopeIn(document);
  const url = line?.kind === "request" ? (await known(line.url)).text : undefined;
  const headers = request.headers.map(({ name, value }) => ({ name: name.text, value: value.text }));
  const clues = { directives, headers, url, envelope };
  const lookup = await findTarget(workspace, file, clues, fetching && ((uri) => workspace.contract(uri, fetching)));
  return { lookup: { ...lookup, problems: [...lookup.problems, ...notes] }, document, envelope, directives, bodyPath };
}

/** Those that need no secret, no answer and no earlier response. */
export function knownVariables(
  file: RequestFile,
  request: Request,
  environments: Environments,
  chosen?: string,
): Variables {
  return new Variables(file, request, {
    given: new Map(),
    environment: valuesIn(environments, chosen),
    secret: () => Promise.reject(new Failure("Secrets are read only for sending.")),
    drawn: new Map(),
  });
}
