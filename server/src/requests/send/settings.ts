import { basename, extname } from "node:path";
import { Failure } from "../../base/problem";
import { quoted } from "../../base/wording";
import { type Attachment, CODEC_NAMES, type CodecName, OCTETS } from "../../codecs/message";
import { filePayload } from "../../codecs/payload";
import type { Auth, TlsOptions } from "../../http/client";
import type { OAuth2 } from "../../http/oauth2/tokens";
import { TLS_VERSIONS } from "../../http/tls-options";
import { readSecurityDirective } from "../../security/directive";
import type { SecurityStep } from "../../security/steps";
import { pathOf } from "../../workspace/uris";
import { escapeAnywhere } from "../../xml/escape";
import { uriOfWritten } from "../files";
import { type DirectiveName, keywordOf, securityWordsOf } from "../syntax/directive-table";
import { argumentNamed, checkValue } from "../syntax/directives";
import type { Argument, Directive } from "../syntax/model";
import type { Escape, Variables } from "../variables/variables";
import { XML_START } from "./xml-match";

/** What a request's directives say about sending it. */
export interface Settings {
  readonly codec: CodecName | undefined;
  readonly addressing: string | undefined;
  readonly auth: Auth | undefined;
  readonly oauth2: OAuth2 | undefined;
  readonly followsRedirects: boolean;
  readonly usesCookies: boolean;
  readonly tls: TlsOptions | undefined;
  readonly timeoutSeconds: number | undefined;
  readonly security: readonly SecurityStep[];
  readonly attachments: readonly { readonly id: string; readonly path: string; readonly type: string }[];
  readonly resolvePath: (path: string) => string;
}

/** A variable never makes more than one word. Fails where its value does not fit the directive. */
export async function expandDirectives(directives: readonly Directive[], variables: Variables): Promise<Directive[]> {
  const expanded: Directive[] = [];
  for (const directive of directives) {
    const found: Argument[] = [];
    for (const { description, word, value } of directive.arguments) {
      const isXPath = description?.type === "xpath" && !/^header\s/i.test(value.text);
      const text = await variables.expand(
        value.text,
        isXPath ? forXPath : description?.name === "XML" ? forXml : undefined,
      );
      const wrong = description && directive.name !== "wss" && checkValue(description, { ...value, text });
      if (wrong) throw new Failure(`In @${directive.name}, ${wrong.message} It is ${quoted(text)}.`);
      found.push({
        description,
        word,
        value: { ...value, text: description?.type === "choice" ? text.toLowerCase() : text },
      });
    }
    expanded.push({ ...directive, arguments: found });
  }
  return expanded;
}

/** A value is a part of the string that it stands in, or else a number or a string of its own: never code. */
const forXPath: Escape = (value, before) => {
  const open = /["']/.exec(before().replace(/"[^"]*"|'[^']*'|(["'])[^]*/g, "$1"))?.[0];
  if (open) return value.replaceAll(open, open + open);
  return /^-?\d+(?:\.\d+)?$/.test(value) ? value : `"${value.replaceAll('"', '""')}"`;
};

const forXml: Escape = (value, before) =>
  XML_START.test(before()) ? escapeAnywhere(value).replaceAll("*", "\\*") : forXPath(value, before);

const SECONDS: Readonly<Record<string, number>> = { ms: 0.001, s: 1, m: 60 };

/** Adds what a directive says to the settings so far. */
type Reader = (directive: Directive, settings: Settings) => Partial<Settings>;

/** Every directive has its reader here, or the name of the file that acts on it. */
const READERS: Readonly<Record<DirectiveName, Reader | `${string}.ts`>> = {
  name: "syntax/parse.ts",
  contract: "target.ts",
  port: "target.ts",
  operation: "target.ts",
  expect: "expectations.ts",
  capture: "expectations.ts",
  codec: (directive) => ({ codec: CODEC_NAMES.find((name) => name === valueIn(directive, "CODEC")) }),
  addressing: (directive) => ({ addressing: valueIn(directive, "MODE") ?? "on" }),
  data: "run.ts",
  wait: "sequence.ts",
  retry: "sequence.ts",
  skip: "sequence.ts",
  prompt: "variables/variables.ts",
  "no-redirect": () => ({ followsRedirects: false }),
  "no-cookie-jar": () => ({ usesCookies: false }),
  auth: (directive) => ({ auth: authOf(directive), oauth2: oauth2Of(directive) }),
  tls: (directive, { resolvePath }) => ({ tls: tlsOf(directive, resolvePath) }),
  timeout: (directive) => {
    const seconds = Number(valueIn(directive, "SECONDS")) * (SECONDS[valueIn(directive, "UNIT") ?? "s"] ?? 1);
    return { timeoutSeconds: seconds > 0 ? seconds : undefined };
  },
  wss: (directive, { security }) => ({ security: [...security, securityStepOf(directive)] }),
  attach: (directive, { attachments, resolvePath }) => {
    const path = valueIn(directive, "PATH") ?? "";
    const id = valueIn(directive, "ID")?.replace(/^cid:/i, "") ?? "";
    const type = valueIn(directive, "MEDIA-TYPE") ?? MEDIA_TYPES.get(extname(path).toLowerCase()) ?? OCTETS;
    return { attachments: [...attachments, { id, path: resolvePath(path), type }] };
  },
};

export function settingsOf(directives: readonly Directive[], uri: string): Settings {
  let settings: Settings = {
    codec: undefined,
    addressing: undefined,
    auth: undefined,
    oauth2: undefined,
    followsRedirects: true,
    usesCookies: true,
    tls: undefined,
    timeoutSeconds: undefined,
    security: [],
    attachments: [],
    resolvePath: (path) => pathOf(uriOfWritten(path, uri)),
  };
  for (const directive of directives) {
    const read = Object.hasOwn(READERS, directive.name) ? READERS[directive.name as DirectiveName] : undefined;
    if (typeof read === "function") settings = { ...settings, ...read(directive, settings) };
  }
  return settings;
}

function valueIn(directive: Directive, name: string): string | undefined {
  return argumentNamed(directive, name)?.text;
}

function tlsOf(directive: Directive, resolvePath: Settings["resolvePath"]): TlsOptions {
  const [key, cert, ca] = ["key", "cert", "ca"]
    .map((name) => valueIn(directive, name))
    .map((path) => path && resolvePath(path));
  return {
    key,
    cert,
    ca,
    password: valueIn(directive, "password"),
    alias: valueIn(directive, "alias"),
    keyPassword: valueIn(directive, "keypassword"),
    insecure: valueIn(directive, "insecure") !== undefined,
    legacy: valueIn(directive, "legacy") !== undefined,
    version: TLS_VERSIONS.find((version) => version === valueIn(directive, "version")),
  };
}

export function openAttachments({ attachments }: Settings): Promise<Attachment[]> {
  const doubled = attachments.find(({ id }, index) => attachments.findIndex((other) => other.id === id) < index);
  if (doubled) throw new Failure(`Two attachments have the id ${quoted(doubled.id)}. Give each its own.`);
  return Promise.all(
    attachments.map(async ({ id, path, type }) => ({
      id,
      type,
      fileName: basename(path),
      payload: await filePayload(path),
    })),
  );
}

function authOf(directive: Directive): Auth | undefined {
  const scheme = keywordOf(directive, "auth");
  const [first = "", password = ""] = directive.arguments.map(({ value }) => value.text);
  switch (scheme) {
    case "bearer":
      return { scheme, token: first };
    case "basic":
    case "digest":
    case "ntlm":
      return { scheme, user: first, password };
    case "oauth2":
    case undefined:
      return undefined;
  }
}

function oauth2Of(directive: Directive): OAuth2 | undefined {
  if (keywordOf(directive, "auth") !== "oauth2") return undefined;
  const given = directive.arguments.flatMap(({ description, value }): [string, string][] =>
    description && value.text !== "" ? [[description.name, value.text]] : [],
  );
  return { token: "", client: "", ...Object.fromEntries(given) };
}

function securityStepOf(directive: Directive): SecurityStep {
  const reading = readSecurityDirective(securityWordsOf(directive));
  if (reading.kind === "step") return reading.step;
  throw new Failure(
    reading.kind === "complaint" ? reading.message : "A variable in @wss holds another. Give it a plain value.",
  );
}

export const MEDIA_TYPES: ReadonlyMap<string, string> = new Map([
  [".csv", "text/csv"],
  [".gif", "image/gif"],
  [".gz", "application/gzip"],
  [".html", "text/html"],
  [".jpg", "image/jpeg"],
  [".jpeg", "image/jpeg"],
  [".json", "application/json"],
  [".pdf", "application/pdf"],
  [".png", "image/png"],
  [".tif", "image/tiff"],
  [".tiff", "image/tiff"],
  [".txt", "text/plain"],
  [".xml", "application/xml"],
  [".zip", "application/zip"],
]);
