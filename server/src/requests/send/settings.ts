import { basename, extname } from "node:path";
import { Failure } from "../../base/problem";
import { quoted } from "../../base/wording";
import { type Attachment, CODEC_NAMES, type CodecName, OCTETS } from "../../codecs/message";
import { filePayload } from "../../codecs/payload";
import type { Auth, TlsOptions } from "../../http/client";
import { readSecurityDirective } from "../../security/directive";
import type { SecurityStep } from "../../security/steps";
import { pathOf } from "../../workspace/uris";
import { uriOfWritten } from "../files";
import { securityWordsOf } from "../syntax/directive-table";
import { argumentNamed, checkValue, directiveNamed } from "../syntax/directives";
import type { Argument, Directive } from "../syntax/model";
import type { Escape, Variables } from "../variables/variables";

/** What a request's directives say about sending it. */
export interface Settings {
  readonly codec: CodecName | undefined;
  readonly addressing: string | undefined;
  readonly auth: Auth | undefined;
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
      const text = await variables.expand(value.text, description?.type === "xpath" ? forXPath : undefined);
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

const SECONDS: Readonly<Record<string, number>> = { ms: 0.001, s: 1, m: 60 };

export function settingsOf(directives: readonly Directive[], uri: string): Settings {
  const value = (directive: string, name: string): string | undefined =>
    argumentNamed(directiveNamed(directives, directive), name)?.text;
  const resolvePath = (path: string): string => pathOf(uriOfWritten(path, uri));
  const [key, cert, ca] = ["key", "cert", "ca"]
    .map((name) => value("tls", name))
    .map((path) => path && resolvePath(path));
  const store = {
    password: value("tls", "password"),
    alias: value("tls", "alias"),
    keyPassword: value("tls", "keypassword"),
  };
  const timeout = Number(value("timeout", "SECONDS")) * (SECONDS[value("timeout", "UNIT") ?? "s"] ?? 1);
  return {
    codec: CODEC_NAMES.find((name) => name === value("codec", "CODEC")),
    addressing: directiveNamed(directives, "addressing") && (value("addressing", "MODE") ?? "on"),
    auth: authOf(directiveNamed(directives, "auth")),
    tls: directiveNamed(directives, "tls") && {
      key,
      cert,
      ca,
      ...store,
      insecure: value("tls", "insecure") !== undefined,
    },
    timeoutSeconds: timeout > 0 ? timeout : undefined,
    security: directives.filter(({ name }) => name === "wss").map(securityStepOf),
    attachments: directives
      .filter(({ name }) => name === "attach")
      .map(({ arguments: [id, path, type] }) => ({
        id: id?.value.text.replace(/^cid:/i, "") ?? "",
        path: resolvePath(path?.value.text ?? ""),
        type: type?.value.text ?? MEDIA_TYPES.get(extname(path?.value.text ?? "").toLowerCase()) ?? OCTETS,
      })),
    resolvePath,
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

function authOf(directive: Directive | undefined): Auth | undefined {
  const scheme = directive?.form?.keyword;
  const [first = "", password = ""] = directive?.arguments.map(({ value }) => value.text) ?? [];
  if (scheme === "bearer") return { scheme, token: first };
  return scheme === "basic" || scheme === "digest" || scheme === "ntlm" ? { scheme, user: first, password } : undefined;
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
