import { randomUUID } from "node:crypto";
import { Failure } from "../../base/problem";
import { quoted } from "../../base/wording";
import type { Attachment } from "../message";
import { bytesPayload, concatPayloads, type Payload } from "../payload";
import { formatMediaType } from "./media-type";

/** The boundary is random, so that no part can hold it and none need be read beforehand. */
export function writeParts(parts: readonly Attachment[]): { boundary: string; payload: Payload } {
  const boundary = `castile-${randomUUID()}`;
  const ids = new Set<string>();
  const pieces = parts.flatMap((part) => {
    if (ids.has(part.id)) throw new Failure(`Two attachments have the id ${quoted(part.id)}. Give each its own.`);
    ids.add(part.id);
    return [bytesPayload(`--${boundary}\r\n${headersOf(part)}\r\n`), part.payload, bytesPayload("\r\n")];
  });
  return { boundary, payload: concatPayloads([...pieces, bytesPayload(`--${boundary}--\r\n`)]) };
}

function headersOf({ id, type, fileName, location }: Attachment): string {
  const headers = {
    "Content-Type": type,
    "Content-Transfer-Encoding": "binary",
    "Content-ID": `<${id}>`,
    "Content-Location": location,
    "Content-Disposition": fileName === undefined ? undefined : disposition(fileName),
  };
  let written = "";
  for (const [name, value] of Object.entries(headers)) {
    if (value === undefined) continue;
    if (/(?!\t)\p{Cc}/u.test(value)) {
      throw new Failure(`The ${name} ${quoted(value)} of a part holds a line break or a control character. Remove it.`);
    }
    written += `${name}: ${value}\r\n`;
  }
  return written;
}

/** RFC 6266 §4.3: a plain name for all receivers, and the exact one for those that read `filename*`. */
function disposition(fileName: string): string {
  const plain = fileName.replace(/[^ -~]/gu, "_");
  const header = formatMediaType("attachment", { filename: plain });
  if (plain === fileName) return header;
  return `${header}; filename*=UTF-8''${Buffer.from(fileName).toString("hex").toUpperCase().replace(/../g, "%$&")}`;
}
