import type { Range } from "../base/source";
import { applyEdits } from "../base/text-edits";
import { parseXml } from "../xml/parser/parse";
import { walk } from "../xml/tree";

const MASK = "********";

/** The envelope with the password or digest of each UsernameToken hidden, whoever wrote the token. */
export function maskEnvelope(text: string): string {
  return applyEdits(
    text,
    passwordRangesIn(text).map((range) => ({ ...range, text: MASK })),
  );
}

export function passwordRangesIn(text: string): Range[] {
  const root = text.includes("UsernameToken") ? parseXml(text).root : undefined;
  const ranges: Range[] = [];
  if (root) {
    walk(root, ({ localName, parent, contentStart: start, contentEnd: end }) => {
      const secret = localName === "Password" && parent?.localName === "UsernameToken";
      if (secret && start < end) ranges.push({ start, end });
      return !secret;
    });
  }
  return ranges;
}
