import { counted } from "../../base/wording";
import type { Attachment } from "../../codecs/message";
import type { Check, HistoryEntry, RequestPlace, StoredFile } from "../../protocol";
import { type Outcome, RESPONSE } from "../../requests/send/outcome";
import { rawExchange } from "../../requests/send/raw";
import { fileNameFor } from "../../requests/send/saving";
import { describeReport } from "../../security/incoming/report";
import { PART_FILES } from "./reading";
import { commentOf, MOST_SHOWN, responseText } from "./response-text";
import type { AddFile, History } from "./store";

export interface Circumstances {
  readonly source: RequestPlace;
  readonly environment: string | undefined;
  readonly toMock?: boolean | undefined;
  /** See `Recorded`. */
  readonly request: string | undefined;
  readonly limit: number;
}

const NO_TIME = { dns: 0, connect: 0, tls: 0, firstByte: 0, transfer: 0, total: 0 };

/** Stores an outcome, which must be the masked one. */
export function record(history: History, outcome: Outcome, circumstances: Circumstances): Promise<HistoryEntry> {
  const { source, environment, toMock, request, limit } = circumstances;
  const { response, failure } = outcome;
  return history.add(limit, async (id, addFile) => {
    const expectations = outcome.expectations.map(({ passed, text, actual }) => ({
      passed,
      text: passed ? text : `${text}: got ${actual}`,
    }));
    const security = securityChecks(outcome);
    const notes = notesOf(outcome);
    const error = (failure ?? outcome.diagnostics.find(({ code }) => code === "not-soap"))?.message;
    const remarks = [
      ...(error ? [error] : []),
      ...expectations.flatMap(({ passed, text }) => (passed ? [] : `Expected ${text}`)),
      ...security.flatMap(({ passed, text }) => (passed ? [] : text)),
      ...notes,
    ];
    const statusLine = outcome.hops.findLast((hop) => hop.response)?.response?.line ?? "";
    const shown = response
      ? responseText(response, statusLine, remarks)
      : { text: `${["No response", ...remarks].map(commentOf).join("\n")}\n` };
    await addFile(PART_FILES.response, shown.text);
    const raw = await addFile(PART_FILES.raw, rawExchange(outcome.hops));
    const bodyName = `body.${response?.kind === "soap" ? "xml" : response?.kind}`;
    const body = response && response.body.length > MOST_SHOWN ? await addFile(bodyName, response.body) : undefined;
    const entry: HistoryEntry = {
      id,
      time: outcome.startedAt,
      title: outcome.label,
      url: outcome.request?.url ?? "",
      source,
      environment,
      operation: outcome.target,
      toMock,
      verdict: outcome.verdict === "passed" ? "success" : response?.fault && !failure ? "fault" : "failure",
      error,
      status: response && { code: response.status, text: response.statusText },
      bytes: response?.size ?? 0,
      timings: outcome.timings ?? { ...NO_TIME, total: outcome.ms },
      fault: shown.fault,
      requestHeaders: outcome.request?.headers ?? [],
      responseHeaders: response?.headers ?? [],
      attachments: await storeAttachments(response?.attachments ?? [], addFile),
      whole: {
        response: body && { ...body, name: bodyName, type: "text/plain" },
        raw: raw.bytes > MOST_SHOWN ? { ...raw, name: PART_FILES.raw, type: "text/plain" } : undefined,
      },
      expectations,
      security,
      notes,
    };
    return { entry, envelopeStart: shown.envelopeStart, request };
  });
}

function securityChecks({ security }: Outcome): Check[] {
  if (!security) return [];
  return [
    ...security.failures.map(({ message }) => ({ passed: false, text: message })),
    ...describeReport({ ...security, notes: [] }).map((text) => ({ passed: true, text })),
  ];
}

/** These have a place of their own in an entry. */
const SHOWN_ELSEWHERE = ["send-failed", "not-soap", "unexpected-fault", "failed-expectation", "security-failure"];

function notesOf({ diagnostics, security }: Outcome): string[] {
  const told = diagnostics.filter(({ code, severity }) => !SHOWN_ELSEWHERE.includes(code) && severity !== "hint");
  const marks = told.filter(({ file, severity }) => file === RESPONSE && severity !== "information");
  const notes = [
    ...marks.slice(0, 1).map(({ message }) => `The response has ${counted(marks.length, "problem")}. ${message}`),
    ...told
      .filter(({ file }) => file !== RESPONSE)
      .map(({ code, message }) => (code === "exchange-warning" ? message : `In the request: ${message}`)),
    ...(security?.notes ?? []),
  ];
  return [...new Set(notes)].slice(0, 10);
}

async function storeAttachments(attachments: readonly Attachment[], addFile: AddFile): Promise<StoredFile[]> {
  const taken = new Set<string>();
  const files: StoredFile[] = [];
  for (const attachment of attachments) {
    const { id, fileName, type, payload } = attachment;
    files.push({
      name: fileName ?? id,
      type,
      ...(await addFile(`files/${fileNameFor(attachment, taken)}`, payload.open())),
    });
  }
  return files;
}
