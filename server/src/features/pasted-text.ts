import type { TextFile } from "../workspace/documents";
import { CONTRACT_TEXT, type TextKind, XML_TEXT } from "../workspace/pasted/repair";
import { subjectOf } from "./subject";

/** How a file is searched for the marks of a paste. */
export async function textKindOf(file: TextFile): Promise<TextKind> {
  const subject = subjectOf(file);
  if (subject === "request") return (await import("../requests/checks/pasted")).REQUEST_TEXT;
  return subject === "contract" ? CONTRACT_TEXT : XML_TEXT;
}
