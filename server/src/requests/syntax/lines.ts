import type { Range } from "../../base/source";
import type { HeaderLine, RequestLine, StatusLine, Word } from "./model";
import { partOf } from "./words";

type Complain = (range: Range, message: string) => void;

/** `[METHOD] URL [HTTP/1.1]` */
export function readRequestLine(line: Word, complain: Complain): RequestLine {
  const name = /^[a-z-]+(?=\s|$)/i.exec(line.text)?.[0];
  const version = line.text.search(/\sHTTP\/[\d.]+$/i);
  const url = partOf(line, name?.length ?? 0, version < 0 ? undefined : version);
  if (!/^(?:https?:\/\/|\{\{|\/)/i.test(url.text)) {
    const message = "Expected a request line with a full address, such as POST http://localhost:8080/orders.";
    complain(url.text === "" ? line : url, message);
  }
  const method = name === undefined ? undefined : partOf(line, 0, name.length);
  return { kind: "request", start: line.start, end: line.end, method, url };
}

/** `[HTTP/1.1] STATUS [REASON]` */
export function readStatusLine(line: Word, complain: Complain): StatusLine {
  const [opening = line.text, status] = /^(?:HTTP(?:\/[\d.]+)?\s+)?([2-5]\d\d)(?=\s|$)/i.exec(line.text) ?? [];
  if (!status) complain(line, "Expected a status line, such as HTTP/1.1 200 OK.");
  const reason = partOf(line, opening.length).text;
  return { kind: "status", start: line.start, end: line.end, status: Number(status ?? 200), reason };
}

/** None for a line that is no header. */
export function readHeader(line: Word, complain: Complain): HeaderLine[] {
  const opening = /^[\w!#$%&'*+.^`|~-]+\s*:/.exec(line.text)?.[0];
  if (opening === undefined) {
    complain(line, 'Expected a header, as "Name: value". An empty line goes before the body.');
    return [];
  }
  const [name, value] = [partOf(line, 0, opening.length - 1), partOf(line, opening.length)];
  return [{ start: line.start, end: line.end, name, value }];
}
