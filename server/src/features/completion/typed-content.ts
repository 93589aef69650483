// The attributes and values that a schema allows, in an envelope or in any other document.
import { CompletionItemKind } from "vscode-languageserver";
import type { SymbolTable } from "../../symbols/table";
import { builtInSymbols } from "../../workspace/built-ins";
import { type QName, qname, splitName } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { namespaceOf } from "../../xml/scopes";
import { isNamed, type XmlElement } from "../../xml/tree";
import { attributesOf } from "../../xsd/attributes";
import { ANY_TYPE, BUILT_IN_TYPES } from "../../xsd/built-in-types";
import { subtypesOf, typeOf } from "../../xsd/derivation";
import { attributeDeclarationOf, type Governing } from "../../xsd/governing";
import type { TypeDefinition } from "../../xsd/model";
import { blockedFor, derivesFrom } from "../../xsd/substitution";
import type { InValue } from "../cursor";
import { Prefixes } from "../edits/prefixes";
import type { AttributeChoice } from "./attributes";
import { documentationFor } from "./documentation";
import { type Candidate, type Offer, tokenAround } from "./suggestions";
import { constants, holdsList, valueCandidates } from "./values";

/** `more` are built-in attributes that the element may have besides. */
export function attributesFor(
  { declaration, type }: Governing,
  isEncoded = false,
  more: readonly QName[] = [],
): AttributeChoice[] {
  const declared = [...(type ? attributesOf(type).uses.values() : [])].map((use) => ({
    ...use,
    rank: use.required ? 0 : 1,
  }));
  const expected = declaration ? typeOf(declaration) : type;
  const isAbstract = expected?.kind === "complexType" && expected.abstract;
  const mayBeTyped =
    declaration &&
    expected &&
    (isEncoded || expected === ANY_TYPE || (expected.kind !== "builtInType" && subtypesOf(expected).length > 0));
  const others: QName[] = [
    ...(mayBeTyped ? [qname(NS.xsi, "type")] : []),
    ...(declaration?.nillable ? [qname(NS.xsi, "nil")] : []),
    ...more,
  ];
  const builtIn = others.flatMap((name) => builtInSymbols.lookup("attribute", name) ?? []);
  return [
    ...declared,
    ...builtIn.map((other) => ({
      declaration: other,
      continues: true,
      rank: isAbstract && other.name.localName === "type" ? -1 : 2,
    })),
  ];
}

/** `namespaces` are offered for `xmlns`, after those of the schemas. */
export function offerInTypedValue(
  cursor: InValue,
  offset: number,
  governing: Governing,
  symbols: SymbolTable,
  namespaces: readonly string[],
): Offer {
  const { element, attribute, range } = cursor;
  const { text } = element.document;
  if (isNamed(attribute, NS.xsi, "type")) {
    const { prefix, localName } = splitName(text.slice(range.start, offset));
    return { range, typed: localName, candidates: typesFor(element, governing, symbols, prefix) };
  }
  if (attribute.namespace === NS.xmlns) {
    const own = symbols === builtInSymbols ? [] : symbols.modules.map(({ targetNamespace }) => targetNamespace);
    return { range, candidates: constants([...own.filter(Boolean), ...namespaces]) };
  }
  const declaration =
    (governing.type && attributeDeclarationOf(attribute, governing.type, symbols)) ??
    builtInSymbols.lookup("attribute", attribute);
  const type = declaration && typeOf(declaration);
  return {
    range: holdsList(type) ? tokenAround(text, range, offset) : range,
    candidates: valueCandidates(type, element),
  };
}

/** An enumerated value may have spaces in it. */
export function wholeValue({ document: { text } }: XmlElement, offset: number): Offer["range"] {
  let [start, end] = [offset, offset];
  while (/[^<>\r\n]/.test(text.charAt(start - 1))) start--;
  while (/[^<\r\n]/.test(text.charAt(end))) end++;
  return {
    start: offset - text.slice(start, offset).trimStart().length,
    end: offset + text.slice(offset, end).trimEnd().length,
  };
}

/** The types that `xsi:type` may name: never an abstract one, nor one that the declaration blocks. */
function typesFor(
  place: XmlElement,
  { declaration }: Governing,
  symbols: SymbolTable,
  typedPrefix: string,
): Candidate[] {
  const expected = (declaration && typeOf(declaration)) ?? ANY_TYPE;
  const blocked = blockedFor(declaration, expected);
  const all = (): TypeDefinition[] => [
    ...BUILT_IN_TYPES.values(),
    ...symbols.all("type").map(({ component }) => component),
  ];
  const family = expected.kind === "builtInType" ? all() : subtypesOf(expected);
  const only = typedPrefix === "" ? undefined : namespaceOf(place.scope, typedPrefix);
  return (expected.kind === "builtInType" ? [expected, ...family] : [...family, expected]).flatMap((type) => {
    const { name } = type;
    if (!name || type === ANY_TYPE || (type.kind === "complexType" && type.abstract)) return [];
    if (only !== undefined && name.namespace !== only) return [];
    const suggest: Candidate["suggest"] = () => {
      const prefixes = new Prefixes(place);
      const label = derivesFrom(type, expected, blocked) ? prefixes.write(name) : undefined;
      return label
        ? { label, kind: CompletionItemKind.Class, edits: prefixes.edits, documentation: documentationFor(type) }
        : undefined;
    };
    return { name: name.localName, suggest };
  });
}
