import type { Range } from "../../base/source";
import { nearestName } from "../../base/nearest";
import type { Complaint, HeaderLine, RequestLine, StatusLine, Word } from "./model";
import { partOf } from "./words";

type Complain = (range: Range, message: string) => void;

const METHODS = (
  "GET HEAD POST PUT DELETE CONNECT PATCH OPTIONS TRACE QUERY GRAPHQL PURGE LINK UNLINK MERGE SEARCH REPORT " +
  "LOCK UNLOCK PROPFIND PROPPATCH COPY MOVE MKCOL MKCALENDAR ACL"
).split(" ");
const HEADER = /^[\w!#$%&'*+.^`|~-]+\s*:/;
const PROGRAM = /^(?:wget|https?|xh|iwr|irm|invoke-\w+)$/i;
const FOREIGN = /^(?:websocket|ws|grpc|sse|mqtt|amqp|run|import)$/i;
const ADDRESS = /^(?:https?:\/\/|\{\{|\/)/i;
/** An address without its scheme. */
export const BARE_ADDRESS = /^(?:localhost|[\w-]+(?:\.[\w-]+)+|\[[\da-f:]+\]|[\w-]+(?=:\d))(?::\d+)?(?:[/?]|$)/i;

/** `[METHOD] URL [HTTP/1.1]` */
export function readRequestLine(line: Word, complain: Complain): RequestLine {
  const name = /^[a-z-]+(?=\s|$)/i.exec(line.text)?.[0];
  const version = line.text.search(/\sHTTP\/[\d.]+(?: \(Prior Knowledge\))?$/i);
  const url = partOf(line, name?.length ?? 0, version < 0 ? undefined : version);
  const isBare = METHODS.includes(name?.toUpperCase() ?? "") && BARE_ADDRESS.test(url.text);
  if (PROGRAM.test(name ?? "")) {
    complain(line, `Of commands, only curl is read, and ${name} is not. Write POST and the address instead.`);
  } else if (FOREIGN.test(name ?? "")) {
    complain(line, `"${name}" belongs to another client. Castile sends HTTP requests, such as POST and an address.`);
  } else if (!ADDRESS.test(url.text) && !isBare) {
    const message = "Expected a request line with a full address, such as POST http://localhost:8080/orders.";
    complain(url.text === "" ? line : url, message);
  }
  const method = name === undefined ? undefined : partOf(line, 0, name.length);
  return { kind: "request", start: line.start, end: line.end, method, url };
}

/** A query may go on in further lines, and so may a path where they are indented. */
export function continuesAddress({ url }: RequestLine, { text }: Word, isIndented: boolean): boolean {
  return (
    /^[?&]/.test(text) || (isIndented && (text.startsWith("/") || (/[?&/]$/.test(url.text) && !HEADER.test(text))))
  );
}

/** What can be sent as it is written, but is hardly meant so. */
export function doubtAbout({ method, url, isCurl }: RequestLine): Complaint | undefined {
  if (!ADDRESS.test(url.text)) return undefined;
  const name = method?.text.toUpperCase() ?? "GET";
  if (method && !METHODS.includes(name) && !PROGRAM.test(name) && !FOREIGN.test(name)) {
    const replacement = nearestName(name, METHODS);
    const message = `${name} is not a known method, and is sent as it is. SOAP uses POST.`;
    return { range: method, message, replacement };
  }
  if (isCurl || !/\s(?:--?[a-z]|#|\/\/)/i.test(url.text.replace(/\{\{[^{}]*\}\}/g, "_"))) return undefined;
  return {
    range: url,
    message: "What follows the space is sent as a part of the address. Move it to a line of its own.",
  };
}

/** `[HTTP/1.1] STATUS [REASON]` */
export function readStatusLine(line: Word, complain: Complain): StatusLine {
  const [opening = line.text, status] = /^(?:HTTP(?:\/[\d.]+)?\s+)?([2-5]\d\d)(?=\s|$)/i.exec(line.text) ?? [];
  if (!status) complain(line, "Expected a status line, such as HTTP/1.1 200 OK.");
  const reason = partOf(line, opening.length).text;
  return { kind: "status", start: line.start, end: line.end, status: Number(status ?? 200), reason };
}

/** Adds to the headers. An indented line that is no header goes on with the one above. */
export function readHeader(line: Word, isIndented: boolean, headers: HeaderLine[], complain: Complain): void {
  const opening = HEADER.exec(line.text)?.[0];
  const above = opening === undefined && isIndented && !/^[{[]/.test(line.text) ? headers.pop() : undefined;
  if (above) {
    const value = { ...above.value, text: `${above.value.text} ${line.text}`.trim(), end: line.end };
    headers.push({ ...above, end: line.end, value });
  } else if (opening === undefined) {
    complain(line, 'Expected a header, as "Name: value". An empty line goes before the body.');
  } else {
    const [name, value] = [partOf(line, 0, opening.length - 1), partOf(line, opening.length)];
    headers.push({ start: line.start, end: line.end, name, value });
  }
}
