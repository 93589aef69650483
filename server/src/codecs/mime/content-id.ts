import { randomUUID } from "node:crypto";
import type { Attachment } from "../message";
import { percentDecoded } from "../../xml/escape";

export function newContentId(): string {
  return `${randomUUID()}@castile`;
}

/** WS-I Attachments Profile 1.0 §3.8: the Content-ID of a WSDL part starts with its name and "=". */
export function contentIdOfPart(name: string): string {
  return `${encodeURIComponent(name)}=${newContentId()}`;
}

export function withoutBrackets(contentId: string): string {
  return contentId.trim().replace(/^<(.*)>$/, "$1");
}

/** RFC 2392: the URL is percent-encoded, and the Content-ID is not. */
export function cidUrl(id: string): string {
  return `cid:${encodeURIComponent(id).replaceAll("%40", "@")}`;
}

export type AttachmentFinder = (reference: string) => Attachment | undefined;

/** Looks attachments up by `cid:` URL or by Content-Location. Senders that encode both sides or neither are met too. */
export function attachmentFinder(attachments: readonly Attachment[]): AttachmentFinder {
  const firstWins = attachments.toReversed();
  const byId = new Map(firstWins.map((attachment) => [attachment.id, attachment]));
  const byLocation = new Map(firstWins.map((attachment) => [attachment.location, attachment]));
  return (reference) => {
    if (!/^cid:/i.test(reference)) return byLocation.get(reference);
    const id = reference.slice("cid:".length);
    return byId.get(percentDecoded(id)) ?? byId.get(id);
  };
}
