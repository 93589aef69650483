import { addressingActionOf } from "../../soap/actions";
import { ADDRESSING } from "../../soap/addressing";
import { type Envelope, readEnvelope } from "../../soap/envelope";
import { messageOf } from "../../soap/parts";
import { encodingIn } from "../../soap/places";
import { SOAP } from "../../soap/versions";
import { qname } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { isNamed, type XmlElement } from "../../xml/tree";
import type { Governing } from "../../xsd/governing";
import type { InAttributeName, InContent, InValue } from "../cursor";
import { attributeCandidates, type AttributeChoice } from "./attributes";
import { elementCandidates } from "./elements";
import { envelopeElementsAt, envelopesFor, governingAt, symbolsIn } from "./envelope-elements";
import type { MessageContext } from "./message-context";
import type { Candidate, Offer } from "./suggestions";
import { attributesFor, offerInTypedValue, wholeValue } from "./typed-content";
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

function actionsFor(node: XmlElement, { operation, direction }: MessageContext): Candidate[] {
  const version = (["1.0", "2004"] as const).find((one) => isNamed(node, ADDRESSING[one].namespace, "Action"));
  const message = operation && messageOf(operation, direction);
  return version && message ? constants([addressingActionOf(operation, message, version)]) : [];
}

function attributesAt(
  node: XmlElement,
  governing: Governing,
  envelope: Envelope,
  context: MessageContext,
): AttributeChoice[] {
  const { operation, direction } = context;
  const isEncoded = operation && encodingIn({ envelope, operation, direction }) !== undefined;
  const { namespace, roleAttribute } = SOAP[envelope.version];
  const ofBlocks = node.parent && node.parent === envelope.header ? ["mustUnderstand", roleAttribute, "relay"] : [];
  return attributesFor(
    governing,
    isEncoded,
    ofBlocks.map((localName) => qname(namespace, localName)),
  );
}

function offerInValue(
  cursor: InValue,
  offset: number,
  governing: Governing,
  envelope: Envelope,
  context: MessageContext,
): Offer {
  const { attribute, range } = cursor;
  const { namespace, roleAttribute, ownRoles, encoding } = SOAP[envelope.version];
  if (isNamed(attribute, namespace, roleAttribute)) return { range, candidates: constants(ownRoles) };
  if (isNamed(attribute, namespace, "encodingStyle")) return { range, candidates: constants([encoding]) };
  return offerInTypedValue(cursor, offset, governing, symbolsIn(context), [NS.soapenv, NS.env, NS.xsi, NS.xs, NS.wsa]);
}
