import { roomFor } from "../base/memory";
import { quoted } from "../base/wording";
import type { Header } from "../http/headers";
import type { FaultReceived, Outcome } from "../requests/send/outcome";
import { describeReport } from "../security/incoming/report";
import type { Diagnostic } from "../workspace/diagnostics";
import { formatXml } from "../xml/format";
import { displayed } from "./sending";

/** One entry of `castile send --format json`. Where no answer came, the status is 0. */
export interface SendOutput extends Pick<
  Outcome,
  "verdict" | "failure" | "timings" | "security" | "expectations" | "captures"
> {
  readonly name?: string | undefined;
  readonly ms: number;
  readonly diagnostics: readonly Diagnostic[];
  readonly request: { url: string; headers: Record<string, string>; envelope: string };
  readonly response: {
    status: number;
    headers: Record<string, string>;
    envelope: string | null;
    /** A body of text that is not an envelope. */
    body?: string | undefined;
    fault: FaultReceived | null;
    attachments: { id: string; type: string; size: number; path?: string | undefined }[];
  };
}

/** `paths` are those of the saved attachments. */
export function jsonOf(outcome: Outcome, paths: readonly string[]): SendOutput {
  const { name, ms, verdict, failure, timings, security, expectations, captures, request, response } = outcome;
  const isSoap = response?.kind === "soap";
  return {
    name,
    ms,
    verdict,
    failure,
    diagnostics: displayed(outcome.diagnostics),
    request: { url: request?.url ?? "", headers: recordOf(request?.headers), envelope: request?.envelope ?? "" },
    response: {
      status: response?.status ?? 0,
      headers: recordOf(response?.headers),
      envelope: isSoap ? response.body : null,
      body: isSoap ? undefined : response?.body || undefined,
      fault: response?.fault ?? null,
      attachments: (response?.attachments ?? []).map(({ id, type, payload }, index) => ({
        id,
        type,
        size: payload.length,
        path: paths[index],
      })),
    },
    timings,
    security,
    expectations,
    captures,
  };
}

/** By name in lower case. The values of a repeated header are joined. */
function recordOf(headers: readonly Header[] = []): Record<string, string> {
  const joined = new Map<string, string>();
  for (const [name, value] of headers) {
    const before = joined.get(name.toLowerCase());
    joined.set(name.toLowerCase(), before === undefined ? value : `${before}, ${value}`);
  }
  return Object.fromEntries(joined);
}

export function textOf(outcome: Outcome, paths: readonly string[]): string {
  const { label, request, response, ms, security, expectations, captures, verdict } = outcome;
  if (!request || !response) return "";
  const { status, statusText, headers, kind, body, fault, attachments, size } = response;
  const accepted = kind === "empty" && verdict === "passed" && status < 300 && request.envelope !== "";
  const sections = [
    [`### ${label}`, `${request.method} ${request.url}`],
    [
      `HTTP ${`${status} ${statusText}`.trim()} (${ms} ms, ${sizeOf(size)})`,
      ...headers.map(([name, value]) => `${name}: ${value}`),
    ],
    [
      accepted
        ? "The request was accepted. There is no response message."
        : kind === "soap" || kind === "xml"
          ? laidOut(body)
          : body.trim(),
    ],
    fault ? faultLines(fault) : [],
    attachments.map(({ id, type, payload }, index) => {
      const saved = paths[index] === undefined ? "not saved (use --save DIR)" : `saved as ${paths[index]}`;
      return `Attachment ${id}: ${type}, ${sizeOf(payload.length)}, ${saved}`;
    }),
    security ? describeReport(security) : [],
    [
      ...expectations.map(({ passed, text }) => `${passed ? "ok    " : "FAILED"} @expect ${text}`),
      ...captures.flatMap(({ name, value }) => (value === undefined ? [] : `Captured ${name} = ${quoted(value)}`)),
    ],
  ];
  return `${sections
    .map((lines) => lines.join("\n"))
    .filter(Boolean)
    .join("\n\n")}\n`;
}

function faultLines({ code, subcodes, reason, actor, detail }: FaultReceived): string[] {
  const field = (name: string, value: string | undefined): string[] =>
    value ? [`${name.padEnd(8)}${value.replace(/\r?\n/g, "\n        ")}`] : [];
  return [
    ...field("Fault", [code, ...subcodes].join(" / ") || "(no code)"),
    ...field("Reason", reason),
    ...field("Actor", actor),
    ...field("Detail", detail && laidOut(detail)),
  ];
}

/** Laying out needs a second tree, and an edit for each tag. What memory has no room for is shown as it came. */
function laidOut(xml: string): string {
  if (xml.length > roomFor(150)) return xml.trim();
  return formatXml(xml, { attributeWidth: 90 }).trim();
}

function sizeOf(bytes: number): string {
  const [divisor, unit] = bytes >= 1e9 ? [1e9, "GB"] : bytes >= 1e6 ? [1e6, "MB"] : [1e3, "kB"];
  return bytes < 1000 ? `${bytes} B` : `${(bytes / divisor).toFixed(1)} ${unit}`;
}
