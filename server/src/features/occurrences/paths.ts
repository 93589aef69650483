// The names in the XPaths of identity constraints.

import { resolveName } from "../../xml/scopes";
import { valuePartSpan } from "../../xml/spans";
import type { XmlAttribute } from "../../xml/tree";
import { membersOf, subtypesOf, typeOf } from "../../xsd/derivation";
import { xsd11 } from "../../xsd/lazy-11";
import type { ComplexType, ElementDeclaration, SimpleType } from "../../xsd/model";
import { schemaAround, xpathNamespaceOf } from "../../xsd/syntax";
import { recogniserOf } from "./identity";
import { type Local, localsHeldBy } from "./locals";
import { type Occurrence, qualifiedOccurrence } from "./occurrence";

type Reach = () => readonly Local[];

/** The names in the selectors and fields of an element's keys, which a rename would otherwise break in silence. */
export function constraintOccurrencesOf(element: ElementDeclaration): Occurrence[] {
  const occurrences: Occurrence[] = [];
  for (const { selector, fields } of element.constraints) {
    const selected = selector && readPaths(selector, () => [element], occurrences);
    if (selected) for (const field of fields) readPaths(field, selected, occurrences);
  }
  return occurrences;
}

/** The names in the tests of assertions and alternatives. */
export function testOccurrencesOf(owner: ComplexType | SimpleType | ElementDeclaration): Occurrence[] {
  return xsd11()
    .mentionsIn(owner)
    .map(({ span, written, declarations }) => qualifiedOccurrence(span, written, () => soleAmong(declarations)));
}

const TOKEN = /\||\/\/|(@\s*|attribute\s*::\s*|child\s*::\s*)?([^\s/|@]+)/g;

/** Adds an occurrence for each step, and gives what the paths select. */
function readPaths(xpath: XmlAttribute, from: Reach, occurrences: Occurrence[]): Reach {
  const ends: Reach[] = [];
  let reach = from;
  for (const { 0: token, 1: axis = "", 2: test = "", index } of xpath.value.matchAll(TOKEN)) {
    const before = reach;
    if (token === "|") ends.push(reach);
    if (token === "|") reach = from;
    else if (token === "//") reach = () => reachableFrom(before());
    if (test === "" || test === ".") continue;
    const kind = axis === "" || axis.startsWith("child") ? "element" : "attribute";
    const namespace = kind === "element" ? xpathNamespaceOf(xpath.owner, schemaAround(xpath.owner)) : "";
    const wanted = test.includes(":") ? resolveName(xpath.owner.scope, test) : { namespace, localName: test };
    const fits = ({ name }: Local): boolean =>
      test === "*" || (name.namespace === wanted?.namespace && ["*", name.localName].includes(wanted.localName));
    const step = (reach = () =>
      before().flatMap((local) => childrenOf(local).filter((child) => child.kind === kind && fits(child))));
    const span = valuePartSpan(xpath, index + axis.length, index + token.length);
    if (!test.endsWith("*")) occurrences.push(qualifiedOccurrence(span, test, () => soleAmong(step())));
  }
  return () => [...ends, reach].flatMap((end) => end());
}

function childrenOf(parent: Local): Local[] {
  const type = parent.kind === "element" ? typeOf(parent) : undefined;
  const held = new Set(type ? [type, ...subtypesOf(type)].flatMap(localsHeldBy) : []);
  return [...held].flatMap((local) => [local, ...(local.kind === "element" ? membersOf(local) : [])]);
}

/** The declarations, and all that may stand below them. */
export function reachableFrom(tops: readonly Local[]): Local[] {
  const found = new Set(tops);
  const entered = new Set<unknown>();
  for (const local of found) {
    if (entered.size === entered.add(typeOf(local)).size) continue;
    for (const child of childrenOf(local)) found.add(child);
  }
  return [...found];
}

/** Nothing where a name test matches unrelated declarations: renaming one of those must leave the path alone. */
export function soleAmong(candidates: readonly Local[]): Local | undefined {
  const [first] = candidates;
  return first && candidates.every(recogniserOf(first)) ? first : undefined;
}
