import { listOf } from "../../base/wording";
import { type Header, holdsCredentials } from "../../http/headers";
import { maskEnvelope } from "../../security/mask";
import type { Composed } from "./compose";
import { codecOf } from "./encode";

// Made of characters that no escaping changes, so that it is still there when the command is quoted.
const PLACEHOLDER = /__castile_secret_(\w+?)_terces__/g;

/** Stands for a secret while a request is composed, and becomes a shell variable of that name. */
export function placeholderFor(name: string): string {
  return `__castile_secret_${name.replace(/\W/g, "_").replace(/^(?=\d)/, "_")}_terces__`;
}

/** `mask` hides the secrets that came by other ways, such as a capture. */
export function curlCommand(composed: Composed, mask: (text: string) => string): string {
  const { method, url, headers, body, settings } = composed;
  const { auth, tls, timeoutSeconds, security, attachments } = settings;
  const quote = (text: string): string =>
    text
      .split(PLACEHOLDER)
      .map((part, index) => (index % 2 ? `"\${${part}}"` : part && `'${mask(part).replaceAll("'", "'\\''")}'`))
      .join("") || "''";
  const option = (name: string, value: string | undefined): string[] =>
    value === undefined ? [] : [`${name} ${quote(value)}`];
  const identity = tls?.cert ?? tls?.key;
  const lines = [
    `curl --globoff --compressed ${option("--request", method).join()}`,
    ...option(
      "--url",
      url.replace(
        /^([^/]*\/\/[^/?#:]*:)([^/?#]*)@/,
        (_, user: string, password: string) => `${user}${hidden(password, "PASSWORD")}@`,
      ),
    ),
    ...headers
      .filter(([name]) => !/^content-(?:length|encoding)$/i.test(name))
      .flatMap((header) => option("--header", headerLine(header))),
    ...(auth?.scheme === "bearer" ? option("--oauth2-bearer", hidden(auth.token, "TOKEN")) : []),
    ...(auth && auth.scheme !== "bearer"
      ? option(`--${auth.scheme} --user`, `${auth.user}:${hidden(auth.password, "PASSWORD")}`)
      : []),
    ...option("--cacert", tls?.ca),
    ...option(
      /\.(?:p12|pfx)$/i.test(identity ?? "") ? "--cert-type P12 --cert" : "--cert",
      identity?.replace(/[\\:]/g, "\\$&"),
    ),
    ...option("--key", tls?.cert && tls.key),
    ...option("--pass", tls?.password && hidden(tls.password, "KEY_PASSWORD")),
    ...(tls?.insecure ? ["--insecure"] : []),
    ...option("--max-time", timeoutSeconds?.toString()),
    ...option("--data-raw", body === "" ? undefined : maskEnvelope(body)),
  ];
  const lacking = [
    ...(security.length > 0 ? ["WS-Security"] : []),
    ...(attachments.length > 0 ? ["the attachments"] : []),
    ...(codecOf(composed) === "text" ? [] : [`the ${codecOf(composed)} codec`]),
  ];
  const remark = lacking.length > 0 ? `# This sends the plain envelope, without ${listOf(lacking)}.\n` : "";
  return `${remark}${lines.join(" \\\n  ")}\n`;
}

/** The value where it is a placeholder already, else one of this name. */
function hidden(value: string, name: string): string {
  return value.replace(PLACEHOLDER, "") === "" ? value : placeholderFor(name);
}

function headerLine([name, value]: Header): string {
  // To curl, "Name:" removes a header.
  if (value === "") return `${name};`;
  const scheme = /^(?:basic|bearer) +/i.exec(value)?.[0] ?? "";
  return `${name}: ${holdsCredentials(name) ? scheme + hidden(value.slice(scheme.length), name.toUpperCase()) : value}`;
}
