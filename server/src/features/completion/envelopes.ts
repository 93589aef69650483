import { CompletionItemKind } from "vscode-languageserver";
import { addressingActionOf } from "../../soap/actions";
import { ADDRESSING } from "../../soap/addressing";
import { type Envelope, readEnvelope } from "../../soap/envelope";
import { messageOf } from "../../soap/parts";
import { encodingIn } from "../../soap/places";
import { SOAP } from "../../soap/versions";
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
import type { InAttributeName, InContent, InValue } from "../cursor";
import { Prefixes } from "../edits/prefixes";
import { attributeCandidates, type AttributeChoice } from "./attributes";
import { documentationFor } from "./documentation";
import { elementCandidates } from "./elements";
import { envelopeElementsAt, envelopesFor, governingAt, symbolsIn } from "./envelope-elements";
import type { MessageContext } from "./message-context";
import { type Candidate, type Offer, tokenAround } from "./suggestions";
import { constants, holdsList, valueCandidates } from "./values";

/** What may be written at a place in an envelope. */
export function offerInEnvelope(
  cursor: InContent | InAttributeName | InValue,
  offset: number,
  context: MessageContext,
): Offer | undefined {
  const { range } = cursor;
  const node = cursor.kind === "content" ? cursor.parent : cursor.element;
  if (!node) {
    const isFirst = cursor.kind === "content" && cursor.document.root === cursor.own && cursor.written !== "tag";
    return isFirst ? { range, candidates: elementCandidates(cursor, envelopesFor(context)) } : undefined;
  }
  const envelope = readEnvelope(node.document);
  if (envelope.kind !== "envelope") return undefined;
  const governing = governingAt(node, envelope, context);
  const { type } = governing;
  if (cursor.kind === "attribute") {
    return { range, candidates: attributeCandidates(cursor, attributesAt(node, governing, envelope, context)) };
  }
  if (cursor.kind === "value") return offerInValue(cursor, offset, governing, envelope, context);

  const values = cursor.written === "nothing" ? [...actionsFor(node, context), ...valueCandidates(type, node)] : [];
  if (values.length === 0)
    return { range, candidates: elementCandidates(cursor, envelopeElementsAt(cursor, node, envelope, context)) };
  return { range: holdsList(type) ? range : wholeValue(node, offset), candidates: values };
}

/** An enumerated value may have spaces in it. */
function wholeValue({ document: { text } }: XmlElement, offset: number): Offer["range"] {
  let [start, end] = [offset, offset];
  while (/[^<>\r\n]/.test(text.charAt(start - 1))) start--;
  while (/[^<\r\n]/.test(text.charAt(end))) end++;
  return {
    start: offset - text.slice(start, offset).trimStart().length,
    end: offset + text.slice(offset, end).trimEnd().length,
  };
}

function actionsFor(node: XmlElement, { operation, direction }: MessageContext): Candidate[] {
  const version = (["1.0", "2004"] as const).find((one) => isNamed(node, ADDRESSING[one].namespace, "Action"));
  const message = operation && messageOf(operation, direction);
  return version && message ? constants([addressingActionOf(operation, message, version)]) : [];
}

function attributesAt(
  node: XmlElement,
  { declaration, type }: Governing,
  envelope: Envelope,
  context: MessageContext,
): AttributeChoice[] {
  const declared = [...(type ? attributesOf(type).uses.values() : [])].map((use) => ({
    ...use,
    rank: use.required ? 0 : 1,
  }));
  const { operation, direction } = context;
  const expected = declaration ? typeOf(declaration) : type;
  const isAbstract = expected?.kind === "complexType" && expected.abstract;
  const isEncoded = operation && encodingIn({ envelope, operation, direction }) !== undefined;
  const mayBeTyped =
    declaration &&
    expected &&
    (isEncoded || expected === ANY_TYPE || (expected.kind !== "builtInType" && subtypesOf(expected).length > 0));
  const { namespace, roleAttribute } = SOAP[envelope.version];
  const ofBlocks = node.parent && node.parent === envelope.header ? ["mustUnderstand", roleAttribute, "relay"] : [];
  const others: QName[] = [
    ...(mayBeTyped ? [qname(NS.xsi, "type")] : []),
    ...(declaration?.nillable ? [qname(NS.xsi, "nil")] : []),
    ...ofBlocks.map((localName) => qname(namespace, localName)),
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

function offerInValue(
  cursor: InValue,
  offset: number,
  governing: Governing,
  envelope: Envelope,
  context: MessageContext,
): Offer {
  const { element, attribute, range } = cursor;
  const { text } = element.document;
  const symbols = symbolsIn(context);
  if (isNamed(attribute, NS.xsi, "type")) {
    const { prefix, localName } = splitName(text.slice(range.start, offset));
    return { range, typed: localName, candidates: typesFor(element, governing, symbols, prefix) };
  }
  if (attribute.namespace === NS.xmlns) {
    const own = symbols === builtInSymbols ? [] : symbols.modules.map(({ targetNamespace }) => targetNamespace);
    return { range, candidates: constants([...own.filter(Boolean), NS.soapenv, NS.env, NS.xsi, NS.xs, NS.wsa]) };
  }
  const { namespace, roleAttribute, ownRoles, encoding } = SOAP[envelope.version];
  if (isNamed(attribute, namespace, roleAttribute)) return { range, candidates: constants(ownRoles) };
  if (isNamed(attribute, namespace, "encodingStyle")) return { range, candidates: constants([encoding]) };
  const declaration =
    (governing.type && attributeDeclarationOf(attribute, governing.type, symbols)) ??
    builtInSymbols.lookup("attribute", attribute);
  const type = declaration && typeOf(declaration);
  return {
    range: holdsList(type) ? tokenAround(text, range, offset) : range,
    candidates: valueCandidates(type, element),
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
