import { applyEdits, type Edit } from "../base/text-edits";
import { parseXml } from "../xml/parser/parse";
import { walk } from "../xml/tree";

const MASK = "********";

/** The envelope with the password or digest of each UsernameToken hidden, whoever wrote the token. */
export function maskEnvelope(text: string): string {
  const root = text.includes("UsernameToken") ? parseXml(text).root : undefined;
  const edits: Edit[] = [];
  if (root) {
    walk(root, ({ localName, parent, contentStart: start, contentEnd: end }) => {
      const secret = localName === "Password" && parent?.localName === "UsernameToken";
      if (secret && start < end) edits.push({ start, end, text: MASK });
      return !secret;
    });
  }
  return applyEdits(text, edits);
}
