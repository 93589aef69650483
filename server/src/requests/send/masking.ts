// Learns an exchange's secrets, and hides them in its outcome.

import type { Attachment } from "../../codecs/message";
import { bytesPayload, type Payload } from "../../codecs/payload";
import type { Hop } from "../../http/exchange";
import { type Header, headerValue, holdsCredentials } from "../../http/headers";
import { percentDecoded } from "../../xml/escape";
import { parseXml } from "../../xml/parser/parse";
import { walk } from "../../xml/tree";
import { MASK, type Secrets } from "../variables/secrets";
import type { Outcome } from "./outcome";

const SCHEME = /^(?:basic|bearer|digest|ntlm|negotiate) +/i;
/** As in "X-Use-Session: true". */
const FLAG = /^(?:true|false|yes|no|on|off|none|null|\d)$/i;

/** Notes the password or digest of each UsernameToken, whoever wrote the token. */
export function learnTokens(envelope: string, secrets: Secrets): void {
  const root = envelope.includes("UsernameToken") ? parseXml(envelope).root : undefined;
  if (!root) return;
  walk(root, ({ localName, parent, text, contentStart, contentEnd }) => {
    if (localName !== "Password" || parent?.localName !== "UsernameToken") return;
    secrets.add(text);
    secrets.add(envelope.slice(contentStart, contentEnd));
  });
}

/** Notes what a request's own address and headers give away, so that it is hidden where a server repeats it. */
export function learnCredentials(url: string, headers: readonly Header[], secrets: Secrets): void {
  secrets.add(/^[^/]*\/\/[^/?#:]*:([^/?#]*)@/.exec(url)?.[1]);
  for (const [name, value] of headers) {
    if (holdsCredentials(name) && !/cookie/i.test(name) && !FLAG.test(value)) secrets.add(value.replace(SCHEME, ""));
  }
}

/** Notes the values that came out of a response's credential headers. */
export function learnTaken(value: string, headers: readonly Header[], secrets: Secrets): void {
  if (headers.some(([name, own]) => own === value && holdsCredentials(name))) secrets.add(value.replace(SCHEME, ""));
}

/** Notes the tokens and passwords of OAuth 2 in a form or in JSON, for those who fetch a token by hand. */
export function learnFields(body: string, side: "request" | "response", secrets: Secrets): void {
  if (/^\s*</.test(body)) return;
  const name = `(?:(?:access|refresh|id)_?token${side === "request" ? "|client_?secret|password" : ""})`;
  for (const [, json, form = ""] of body.matchAll(
    new RegExp(`"${name}"\\s*:\\s*"([^"]*)"|(?:^|&)${name}=([^&]*)`, "gi"),
  ))
    secrets.add(json?.replaceAll("\\/", "/") ?? percentDecoded(form.replaceAll("+", " ")));
}

/** A credential keeps its scheme, and a cookie its name and attributes. */
export function maskHeader([name, value]: Header, secrets: Secrets): Header {
  if (!holdsCredentials(name) || value === "") return [name, secrets.mask(value)];
  if (/^set-cookie$/i.test(name)) return [name, secrets.mask(value.replace(/^([^=;]*=)?[^;]*/, `$1${MASK}`))];
  if (/^cookie$/i.test(name)) return [name, secrets.mask(value.replace(/([^=;]*=)?[^;]+/g, `$1${MASK}`))];
  return [name, (SCHEME.exec(value)?.[0] ?? "") + MASK];
}

export function maskOutcome(outcome: Outcome, secrets: Secrets): Outcome {
  const { request, response, target, failure, security } = outcome;
  learnTokens(request?.envelope ?? "", secrets);
  learnTokens(response?.body ?? "", secrets);
  learnFields(response?.body ?? "", "response", secrets);
  const text = (value: string): string => secrets.mask(value);
  const optional = (value: string | undefined): string | undefined => value && text(value);
  const message = <Holder extends { message: string }>(holder: Holder): Holder => ({
    ...holder,
    message: secrets.maskMessage(holder.message),
  });
  const headers = (all: readonly Header[]): Header[] => all.map((header) => maskHeader(header, secrets));
  const attachments = (all: readonly Attachment[]): Attachment[] =>
    all.map(({ id, type, fileName, location, payload }) => ({
      id: text(id),
      type: text(type),
      fileName: optional(fileName),
      location: optional(location),
      payload,
    }));
  const body = (payload: Payload, sentWith: readonly Header[], plain = ""): Payload =>
    headerValue(sentWith, "Content-Encoding") && secrets.occurIn(plain)
      ? bytesPayload("[The compressed body is left out: it holds a secret.]")
      : secrets.maskPayload(payload);
  const hop = ({ url, request: sent, response: came, proxy, tls }: Hop): Hop => ({
    url: text(url),
    proxy,
    tls,
    request: {
      method: sent.method,
      line: text(sent.line),
      headers: headers(sent.headers),
      body: sent.body && body(sent.body, sent.headers, request?.envelope),
    },
    response: came && {
      ...came,
      line: text(came.line),
      statusText: text(came.statusText),
      headers: headers(came.headers),
      body: body(came.body, came.headers, response?.body),
    },
  });
  const fault = response?.fault;
  return {
    ...outcome,
    label: text(outcome.label),
    target: target && { ...target, contract: text(target.contract) },
    request: request && {
      ...request,
      url: text(request.url),
      headers: headers(request.headers),
      envelope: text(request.envelope),
      attachments: attachments(request.attachments),
    },
    response: response && {
      ...response,
      statusText: text(response.statusText),
      headers: headers(response.headers),
      body: text(response.body),
      fault: fault && {
        code: text(fault.code),
        subcodes: fault.subcodes.map(text),
        reason: text(fault.reason),
        actor: optional(fault.actor),
        detail: optional(fault.detail),
      },
      attachments: attachments(response.attachments),
    },
    hops: outcome.hops.map(hop),
    diagnostics: outcome.diagnostics.map(message),
    security: security && {
      ...security,
      failures: security.failures.map(message),
      notes: security.notes.map((note) => secrets.maskMessage(note)),
    },
    expectations: outcome.expectations.map((result) => ({
      ...result,
      text: text(result.text),
      expected: secrets.maskMessage(result.expected),
      actual: secrets.maskMessage(result.actual),
    })),
    captures: outcome.captures.map((capture) => ({ ...capture, value: optional(capture.value) })),
    failure: failure && message(failure),
  };
}
