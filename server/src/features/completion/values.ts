import { CompletionItemKind } from "vscode-languageserver";
import { escapeAnywhere } from "../../xml/escape";
import { valueOf, type XmlElement } from "../../xml/tree";
import type { Datatype, Value } from "../../xsd/datatypes/datatype";
import { qnameOf, tryValue } from "../../xsd/datatypes/values";
import { ancestryOf, typeUsed } from "../../xsd/derivation";
import type { TypeDefinition } from "../../xsd/model";
import { datatypeOf } from "../../xsd/simple-types";
import { Prefixes } from "../edits/prefixes";
import { proseOf } from "./documentation";
import { type Candidate, candidateOf } from "./suggestions";

/** A type's enumerated values, through its lists and unions, and its booleans. */
export function valueCandidates(type: TypeDefinition | undefined, place: XmlElement): Candidate[] {
  const datatype = type && datatypeOf(type);
  if (!datatype) return [];
  return partsOf(datatype).flatMap((part) => {
    const { enumeration } = part.facets;
    if (enumeration)
      return [...enumeration.values()].map((value) => ({
        ...enumerated(value, type, place),
        mends: part === datatype,
      }));
    if (part.primitive !== "boolean") return [];
    // A pattern may leave only the digits, as it does for SOAP 1.1's mustUnderstand.
    const fitting = ["true", "false", "1", "0"].filter((text) => tryValue(part, text, place.scope));
    return constants(fitting.slice(0, 2));
  });
}

export function holdsList(type: TypeDefinition | undefined): boolean {
  const datatype = type && datatypeOf(type);
  return (
    datatype !== undefined && partsOf(datatype).some(({ variety, facets }) => variety === "list" && !facets.enumeration)
  );
}

/** Values that no schema enumerates, in the order given. */
export function constants(values: readonly string[], rank = 0): Candidate[] {
  return values.map((label) =>
    candidateOf({ label, kind: CompletionItemKind.Value, text: escapeAnywhere(label) }, rank),
  );
}

function partsOf(datatype: Datatype): Datatype[] {
  const parts = new Set([datatype]);
  for (const { facets, item, members } of parts) {
    if (!facets.enumeration) for (const part of item ? [item] : members) parts.add(part);
  }
  return [...parts];
}

function enumerated(value: Value, type: TypeDefinition, place: XmlElement): Candidate {
  const name = qnameOf(value);
  return {
    name: name?.localName ?? value.text,
    suggest: () => {
      const prefixes = new Prefixes(place);
      const label = name ? prefixes.write(name) : value.text;
      if (!label) return undefined;
      return {
        label,
        kind: CompletionItemKind.EnumMember,
        text: escapeAnywhere(label),
        edits: prefixes.edits,
        documentation: () => proseOf(facetWith(value.text, type)),
      };
    },
  };
}

function facetWith(text: string, type: TypeDefinition): XmlElement | undefined {
  const types = new Set(ancestryOf(type));
  for (const next of types) {
    if (next.kind === "builtInType") continue;
    const facet = next.facets.find((node) => node.localName === "enumeration" && valueOf(node, "value") === text);
    if (facet) return facet;
    for (const source of next.kind === "simpleType" ? next.from.map(typeUsed) : []) if (source) types.add(source);
  }
  return undefined;
}
