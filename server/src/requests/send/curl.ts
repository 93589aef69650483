// A request as the options of a curl command that sends the same bytes. curl-shell.ts writes them for a shell.
import { applyEdits } from "../../base/text-edits";
import { listOf } from "../../base/wording";
import { readPayload } from "../../codecs/payload";
import type { Spool } from "../../codecs/spool";
import { type Header, headerValue, holdsCredentials, withoutHeaders } from "../../http/headers";
import { passwordRangesIn } from "../../security/mask";
import type { Composed } from "./compose";
import { codecOf, encodeRequest } from "./encode";

export type Escaping = "none" | "xml" | "json" | "query" | "form";

/** Text, or a secret, which the shell takes from a variable and escapes as Castile would. */
export type Piece = string | { readonly variable: string; readonly escaping: Escaping };

export interface CurlCommand {
  /** A sentence for each way in which it differs from what Castile sends. */
  readonly remarks: readonly string[];
  readonly options: readonly { readonly name: string; readonly value?: readonly Piece[] }[];
}

/** Each escaping changes these characters in its own way, which shows where a secret has come to stand. */
const PROBE = '&"~';
const ESCAPINGS: Readonly<Record<string, Escaping>> = {
  [PROBE]: "none",
  "&amp;&quot;~": "xml",
  '&amp;"~': "xml",
  '&\\"~': "json",
  "%26%22~": "query",
  "%26%22%7E": "form",
};
const PLACEHOLDER = /__castile_secret_(\w+?)-(.*?)_terces__/g;

/** Stands for a secret while a request is composed, and becomes a shell variable of that name. */
export function placeholderFor(name: string): string {
  return `__castile_secret_${name.replace(/\W/g, "_").replace(/^(?=\d)/, "_")}-${PROBE}_terces__`;
}

export interface CurlContext {
  readonly spool: Spool;
  /** Hides the secrets that came by other ways, such as a capture. */
  readonly mask: (text: string) => string;
  readonly hasCookies: boolean;
}

export async function curlCommand(composed: Composed, { spool, mask, hasCookies }: CurlContext): Promise<CurlCommand> {
  const { method, url, settings, pieces } = composed;
  const { auth, oauth2, tls, timeoutSeconds, security, attachments } = settings;
  const body = withoutPasswords(composed.body);
  const written = withoutHeaders(composed.headers, "Content-Encoding", "Content-Length");
  const plain = { ...settings, security: [], attachments: [], codec: "text" as const };
  const { sent, payload } = await encodeRequest({ ...composed, body, headers: written, settings: plain }, spool);
  const lacking = [
    security.length > 0 && "WS-Security",
    attachments.length > 0 && "the attachments",
    codecOf(composed) !== "text" && `the ${codecOf(composed)} codec`,
    headerValue(composed.headers, "Content-Encoding") && "compression",
    hasCookies && "the cookies that Castile has kept",
  ].filter((what) => typeof what === "string");
  const remarks = new Set(lacking.length > 0 ? [`This sends the plain envelope, without ${listOf(lacking)}.`] : []);
  if (payload && !pieces && !Buffer.from(body).equals(await readPayload(payload)))
    remarks.add("This sends the body as UTF-8. Castile sends it in the charset that the request names.");
  if (oauth2) remarks.add("Castile fetches an OAuth 2 token first. Put one in the variable TOKEN.");
  if (tls?.legacy) remarks.add("Castile allows outdated TLS here, which curl may refuse.");
  const [onlyFile] = pieces?.length === 1 ? pieces.filter((piece) => typeof piece !== "string") : [];
  if (pieces && !onlyFile) remarks.add('This sends each line "< FILE" as it is. Castile puts the file in its place.');

  const options: { name: string; value?: Piece[] }[] = [{ name: "--globoff" }, { name: "--compressed" }];
  const add = (name: string, text: string | undefined, isXml = false): void => {
    if (text === undefined) return;
    const value = piecesOf(text).map((piece) => {
      const shown = typeof piece === "string" ? mask(piece) : piece;
      if (shown !== piece) remarks.add("Asterisks stand for a secret. Put it in their place.");
      if (typeof piece !== "string" && isXml && piece.escaping === "none")
        remarks.add(`${piece.variable} goes into the body as it is, so it must not hold ], > or a line end.`);
      return shown;
    });
    options.push({ name, value });
  };
  if (method === "HEAD") options.push({ name: "--head" });
  else add("--request", method);
  add("--url", addressOf(url));
  const supplied = (name: string, value: string): Header[] =>
    headerValue(sent.headers, name) === undefined ? [[name, value]] : [];
  for (const header of [...sent.headers, ...supplied("User-Agent", "Castile"), ...supplied("Connection", "keep-alive")])
    add("--header", headerLine(header));
  // To curl, "Name:" leaves out a header that it would add.
  if (payload && headerValue(sent.headers, "Content-Type") === undefined) add("--header", "Content-Type:");
  if (payload && payload.length > 1_000_000 && !headerValue(sent.headers, "Expect")) add("--header", "Expect:");
  if (!payload && /^(?:POST|PUT|PATCH)$/.test(method)) add("--header", "Content-Length: 0");
  if (oauth2 || auth?.scheme === "bearer")
    add("--oauth2-bearer", hidden(auth && "token" in auth ? auth.token : "-", "TOKEN"));
  else if (auth) {
    options.push({ name: `--${auth.scheme}` });
    add("--user", `${auth.user}:${hidden(auth.password, "PASSWORD")}`);
  }
  const identity = tls?.cert ?? tls?.key;
  add("--cacert", tls?.ca);
  if (/\.(?:p12|pfx)$/i.test(identity ?? "")) add("--cert-type", "P12");
  if (/\.jks$/i.test(identity ?? "")) remarks.add("curl reads no JKS file. Convert it to PKCS#12 with keytool.");
  add("--cert", identity?.replace(/[\\:]/g, "\\$&"));
  add("--key", tls?.cert && tls.key);
  add("--pass", tls?.password && hidden(tls.password, "KEY_PASSWORD"));
  add("--tls-max", tls?.version);
  if (tls?.insecure) options.push({ name: "--insecure" });
  add("--max-time", timeoutSeconds?.toString());
  if (onlyFile) add("--data-binary", `@${onlyFile.path}`);
  else if (body !== "") add("--data-raw", body, body.startsWith("<"));
  return { remarks: [...remarks], options };
}

function piecesOf(text: string): Piece[] {
  return text.split(PLACEHOLDER).flatMap((part, index, parts): Piece[] => {
    if (index % 3 === 1) return [{ variable: part, escaping: ESCAPINGS[parts[index + 1] ?? ""] ?? "none" }];
    return index % 3 === 0 && part !== "" ? [part] : [];
  });
}

/** The value where it is a placeholder already, else one of this name. */
function hidden(value: string, name: string): string {
  return value.replace(PLACEHOLDER, "") === "" ? value : placeholderFor(name);
}

function withoutPasswords(body: string): string {
  const edits = passwordRangesIn(body).map(({ start, end }) => ({
    start,
    end,
    text: hidden(body.slice(start, end), "TOKEN_PASSWORD").replace(PROBE, "&amp;&quot;~"),
  }));
  return applyEdits(body, edits);
}

/** With its spaces and other letters percent-encoded, as Castile sends it. */
function addressOf(url: string): string {
  const kept: string[] = [];
  const bare = url
    .replace(
      /^([^/]*\/\/[^/?#:]*:)([^/?#]*)@/,
      (_, user: string, password: string) => `${user}${hidden(password, "PASSWORD")}@`,
    )
    .replace(PLACEHOLDER, (found) => `castile${kept.push(found) - 1}secret`);
  const normal = URL.canParse(bare) ? new URL(bare).href : bare;
  return normal.replace(/castile(\d+)secret/g, (found, index: string) => kept[Number(index)] ?? found);
}

function headerLine([name, value]: Header): string {
  // To curl, "Name:" removes a header.
  if (value === "") return `${name};`;
  const scheme = /^(?:basic|bearer) +/i.exec(value)?.[0] ?? "";
  return `${name}: ${holdsCredentials(name) ? scheme + hidden(value.slice(scheme.length), name.toUpperCase()) : value}`;
}
