import { maskEnvelope } from "../security/mask";
import type { Call, Outcome } from "./exchange";

const SHOWN_CHARACTERS = 20_000;

/** An exchange as the log shows it. HTTP headers and queries, which carry credentials and cookies, are never shown. */
export function describeExchange(call: Call, outcome: Outcome, ms: number, withEnvelopes: boolean): string {
  const { reply, operation, notes, request } = outcome;
  const url = call.url.replace(/\?(?!(?:wsdl|xsd)(?:=[\w.-]*)?$).*/is, "");
  const time = new Date().toTimeString().slice(0, 8);
  const head = [time, reply.status, call.method, url, operation, `${Math.round(ms)} ms`].filter(Boolean).join(" ");
  const envelopes = withEnvelopes ? [...titled("Request", request), ...titled("Response", reply.envelope)] : [];
  return [head, ...notes.flatMap((note) => note.split("\n")).map((line) => `  ${line}`), ...envelopes].join("\n");
}

function titled(title: string, envelope: string | undefined): string[] {
  if (!envelope) return [];
  const text = maskEnvelope(envelope).trimEnd();
  const lines = text.slice(0, SHOWN_CHARACTERS).split(/\r\n?|\n/);
  if (text.length > SHOWN_CHARACTERS) lines.push(`… and ${text.length - SHOWN_CHARACTERS} more characters`);
  return [`  ${title}:`, ...lines.map((line) => `    ${line}`)];
}
