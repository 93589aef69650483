// Makes the bytes or the text of a body from what is written: variables, included files, forms and multiparts.
import { Failure } from "../../base/problem";
import { quoted } from "../../base/wording";
import { bytesPayload, concatPayloads, filePayload, type Payload, readPayload } from "../../codecs/payload";
import { TextFile } from "../../workspace/documents";
import { pathOf } from "../../workspace/uris";
import type { Workspace } from "../../workspace/workspace";
import { decodeText } from "../../xml/decode";
import { escapeAnywhere } from "../../xml/escape";
import type { XmlDocument } from "../../xml/tree";
import { textAsXml } from "../checks/request";
import { currentFile, uriOfWritten } from "../files";
import { type Format, formatOf, includesIn } from "../syntax/body";
import type { Include, Request, RequestFile } from "../syntax/model";
import { isAside } from "../syntax/reading";
import type { Escape, Variables } from "../variables/variables";

export interface Written {
  readonly workspace: Workspace;
  readonly file: RequestFile;
  readonly request: Request;
  readonly variables: Variables;
}

export interface Content {
  /** With `pieces`, a line that names each file stands in for it. */
  readonly text: string;
  /** As it is written, for checks. */
  readonly document?: XmlDocument | undefined;
  /** Where files go as their bytes. */
  readonly pieces?: readonly (string | { readonly path: string })[];
}

const TEXTUAL = /^$|^text\/|[/+]xml\b|json|urlencoded|graphql|javascript|yaml/i;
const ONE_VARIABLE = /^\{\{[^{}]*\}\}$/;

export async function bodyOf(source: Written, contentType: string): Promise<Content> {
  const { file, request } = source;
  const { body } = request;
  const format = formatOf(contentType);
  if (!body) return { text: "" };
  if (body.kind === "file") return wholeFile(source, body, contentType);
  const inFile = file.text.slice(body.start, body.end);
  const content = body.kind === "text" ? body.content : undefined;
  const written = content ?? (body.kind === "xml" ? inFile : tidied(inFile, format));
  const hasIncludes = body.kind === "text" && (content === undefined || format === "multipart");
  const pieces: NonNullable<Content["pieces"]>[number][] = [];
  let done = 0;
  const includes = hasIncludes ? includesIn(written, { start: 0, end: written.length }) : [];
  if (includes.length === 0) {
    const document = body.kind === "xml" ? body.xml : textAsXml(file, request, format);
    return { text: await expanded(source, written, format), document };
  }
  for (const include of includes) {
    pieces.push(await expanded(source, written.slice(done, include.start), format));
    const isText = include.encoding !== undefined || (format !== "multipart" && TEXTUAL.test(contentType));
    const { uri, path } = await placeOf(source, include);
    pieces.push(isText ? await expanded(source, (await textOf(source, uri, include)).text, format) : { path });
    done = include.end;
  }
  pieces.push(await expanded(source, written.slice(done), format));
  const text = pieces.map((piece) => (typeof piece === "string" ? piece : `< ${piece.path}`)).join("");
  return pieces.every((piece) => typeof piece === "string") ? { text } : { text, pieces };
}

export async function payloadOf(pieces: NonNullable<Content["pieces"]>): Promise<Payload> {
  const parts = pieces.map(async (piece) =>
    typeof piece === "string" ? bytesPayload(piece) : filePayload(piece.path),
  );
  return concatPayloads(await Promise.all(parts));
}

/** GraphQL is written as the query, an empty line and the variables. It travels as JSON. */
export function asGraphQl({ text }: Content): Content {
  const [, query = text, variables] = /^([^]*\})\s*\n[ \t]*\r?\n\s*(\{\s*(?:"[^]*)?\})\s*$/.exec(text) ?? [];
  const name = /^\s*(?:query|mutation|subscription)\s+(\w+)/.exec(query)?.[1];
  const members = [`"query":${JSON.stringify(query)}`, ...(name ? [`"operationName":"${name}"`] : [])];
  // Only the space between tokens goes, so that a long number keeps its digits.
  if (variables) members.push(`"variables":${variables.replace(/("(?:[^"\\]|\\.)*")|\s+/g, "$1")}`);
  return { text: `{${members.join()}}` };
}

async function wholeFile(source: Written, include: Include, contentType: string): Promise<Content> {
  const { uri, path } = await placeOf(source, include);
  const format = formatOf(contentType);
  const asBytes = { text: `< ${path}`, pieces: [{ path }] };
  const isOpaque = include.encoding === undefined && !TEXTUAL.test(contentType.split(";")[0] ?? "");
  if (isOpaque && (await filePayload(path)).length > 10_000_000) return asBytes;
  const included = await textOf(source, uri, include);
  const isBinary = included.text.includes("\0") || (isOpaque && included.encodingProblems.length > 0);
  if (isBinary && isOpaque) return asBytes;
  if (isBinary) throw new Failure(`${path} is not text. Send it with @attach, or give its own Content-Type.`);
  const written = include.joinsLines ? included.text.replace(/[\r\n]/g, "") : included.text;
  const document = /^\s*</.test(written) || format === "xml" ? included.xml : undefined;
  return { text: await expanded(source, /^\s*</.test(written) ? written.trimStart() : written, format), document };
}

async function placeOf({ file, variables }: Written, include: Include): Promise<{ uri: string; path: string }> {
  const uri = uriOfWritten(await variables.expand(include.path.text), file.uri);
  return { uri, path: pathOf(uri) };
}

async function textOf({ workspace }: Written, uri: string, { encoding }: Include): Promise<TextFile> {
  const file = await currentFile(workspace, uri);
  if (!file) throw new Failure(`There is no file ${pathOf(uri)}. Check the path after "<".`);
  if (!encoding || workspace.documents.openUris.has(uri)) return file;
  const charset = encoding.replace(/^(?:utf16le|ucs-?2)$/i, "utf-16le");
  try {
    new TextDecoder(charset);
  } catch {
    throw new Failure(`${quoted(encoding)} is not an encoding. Write one such as <@latin1 or <@utf-8.`);
  }
  return new TextFile(uri, decodeText(await readPayload(await filePayload(pathOf(uri))), charset).text, uri, undefined);
}

/** Undoes what was written for the reader's sake. */
function tidied(text: string, format: Format | undefined): string {
  if (format === "multipart") return text.replace(/\r\n?|\n/g, "\r\n");
  if ((format !== "json" && format !== "form") || text.startsWith("<")) return text;
  const lines = text.split(/(?<=\n)/).filter((line) => !isAside(line.trim()));
  if (format === "json" || lines.length === 1) return lines.join("");
  // REST Client starts a further field with "&". JetBrains ends the one before with it, and allows spaces.
  return lines
    .join("")
    .replace(/\s*\n\s*&\s*|[ \t]*&[ \t]*\r?\n\s*/g, "&")
    .replace(/((?:^|&)[^\s=&]+) += */g, "$1=");
}

async function expanded({ variables }: Written, written: string, format: Format | undefined): Promise<string> {
  // A variable that is the whole body is no value inside it.
  if (ONE_VARIABLE.test(written)) return variables.expand(written);
  if (/^\s*</.test(written)) return variables.expandXml(written);
  if (format === "json" || format === "form") return variables.expand(written, format === "json" ? forJson : forForm);
  if (format === "multipart") return variables.expand(written, forPart);
  return format === "plain" ? variables.expand(written) : variables.expandXml(written);
}

/** Outside a string, a value that is JSON stands as that. */
const forJson: Escape = (value, before) => {
  const escaped = JSON.stringify(value).slice(1, -1);
  if (
    escaped === value ||
    before()
      .replace(/"(?:[^"\\]|\\.)*"/g, "")
      .includes('"')
  )
    return escaped;
  try {
    JSON.parse(value);
    return value;
  } catch {
    return escaped;
  }
};

const forForm: Escape = (value) => new URLSearchParams({ "": value }).toString().slice(1);

/** By the content type of the part that it stands in. */
const forPart: Escape = (value, before) => {
  const part = before().split(/^--.*/m).at(-1) ?? "";
  const format = formatOf(/^content-type:(.*)/im.exec(part)?.[1]);
  if (format === "json") return forJson(value, () => part.slice(part.search(/\n\r?\n/)));
  return format === "xml" || /\n\r?\n\s*</.test(part) ? escapeAnywhere(value) : value;
};
