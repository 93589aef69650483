// How changes name the places of a contract.
import { splitName } from "../xml/names";
import { NS } from "../xml/namespaces";
import { valueOf, type XmlElement } from "../xml/tree";
import type { Both, Difference, Gap } from "./model";

/** The names from the top-level declaration down to a node, as in `Order/item/@unit`. */
export function labelOf(node: XmlElement | undefined): string {
  const names: string[] = [];
  for (let step = node; step?.parent && step.localName !== "schema"; step = step.parent) {
    const name = valueOf(step, "name") ?? valueOf(step, "ref");
    const mark = step.localName === "attribute" && step.namespace === NS.xs ? "@" : "";
    if (name !== undefined) names.unshift(mark + splitName(name.trim()).localName);
  }
  return names.join("/") || "the message";
}

export function sourceTextOf(node: XmlElement | undefined): string {
  return node?.document.text.slice(node.start, node.end).replace(/\s+/g, " ") ?? "";
}

export function doubtOnBothSides(doubt: string): Both<Gap> {
  return { old: { doubt }, new: { doubt } };
}

export function notCompared(nodes: Both<XmlElement | undefined>, why: string): Difference {
  const subject = labelOf(nodes.new ?? nodes.old);
  return { code: "not-compared", subject, message: `${subject} is not compared.`, nodes, only: doubtOnBothSides(why) };
}

export const UNRESOLVED = 'It builds on a name that cannot be resolved. Run "castile check" on both sides.';
