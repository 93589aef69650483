// Writes a witness as a whole message, and lets the validator judge it on both sides.
import { type Problem, unlessFailure } from "../base/problem";
import { encodingVersionOf } from "../soap/arrays";
import { draftEnvelope, readEnvelope, writeEnvelope } from "../soap/envelope";
import { draftFault, readFault } from "../soap/faults";
import { versionOf } from "../soap/http-binding";
import { messageTypesOf } from "../soap/message-types";
import { withPrefixesOf } from "../soap/samples/prefixes";
import { validateMessage } from "../soap/validate";
import { SOAP } from "../soap/versions";
import type { Draft, ElementDraft } from "../xml/draft";
import { qname } from "../xml/names";
import { parseXml } from "../xml/parser/parse";
import type { XmlDocument } from "../xml/tree";
import { writeXml } from "../xml/writer";
import { validateElement } from "../xsd/validate";
import type { Context } from "./context";
import type { Route } from "./graph";
import type { Root } from "./messages";
import { otherThan, senderOf, type Side } from "./model";
import { growSlot, growWitness } from "./witness";

/** "accepted" where both sides take the message; undefined where none could be made. */
export type Proof = { readonly witness: string } | "accepted" | undefined;

export function prove(route: Route<Root>, context: Context): Proof {
  const { root } = route;
  const side = senderOf(root.direction);
  let witness: string | undefined;
  try {
    witness = write(route, side, context);
  } catch (error) {
    unlessFailure(error);
  }
  if (witness === undefined) return undefined;
  const document = parseXml(witness);
  const own = problemsIn(document, root, side, context);
  if (document.problems.length > 0 || own.some(({ rule }) => rule.severity === "error")) return undefined;
  const isRefused = (sent: XmlDocument): boolean =>
    problemsIn(sent, root, otherThan(side), context).length > own.length;
  // A new namespace would refuse any message, and so prove nothing about another change.
  const moved =
    route.site.difference.code === "namespace-changed" ? witness : context.namespaces.textOn(otherThan(side), witness);
  const { namespace } = root.slot.name;
  const isUnknown = root.slot.declaration && context.namespaces.on(otherThan(side), namespace) !== namespace;
  return ((isUnknown && moved !== witness) || isRefused(document)) && (moved === witness || isRefused(parseXml(moved)))
    ? { witness }
    : "accepted";
}

function write(route: Route<Root>, side: Side, context: Context): string | undefined {
  const { place, slot, operations, how, direction } = route.root;
  const { symbols } = context.versions[side];
  const operation = operations?.[side];
  if (operation && operation.binding.protocol !== "soap") return undefined;
  const version = operation ? versionOf(operation) : "1.1";
  const encoding = how?.use === "encoded" ? encodingVersionOf(how.encodingStyle, version) : undefined;
  const grown = growWitness(route, slot, side, context, encoding);
  if (!grown || !operation) return grown && writeXml(withPrefixesOf(symbols, grown));

  const styled = (draft: Draft): Draft => {
    if (!encoding || draft.kind !== "element") return draft;
    const { namespace, encoding: style } = SOAP[version];
    const attribute = { name: qname(namespace, "encodingStyle"), value: how?.encodingStyle || style };
    return { ...draft, attributes: [attribute, ...draft.attributes] };
  };
  let envelope: ElementDraft;
  if (place === "detail") {
    envelope = draftFault(version, {
      code: "Receiver",
      reason: how?.name ?? "",
      detail: [styled(grown)],
    });
  } else if (place === "header") {
    const body = growSlot(
      { name: slot.name, type: messageTypesOf(operation, direction).body },
      side,
      context,
      encoding,
    );
    envelope = draftEnvelope(version, [styled(grown)], body.children.map(styled));
  } else envelope = draftEnvelope(version, [], place === "payload" ? [grown] : grown.children.map(styled));
  return writeEnvelope(withPrefixesOf(symbols, envelope));
}

/** A literal message is held to its schemas alone, without the habits of SOAP stacks that a check lets pass. */
function problemsIn(document: XmlDocument, root: Root, side: Side, context: Context): Problem[] {
  const { operations, direction, how, place, slot } = root;
  const { symbols } = context.versions[side];
  const envelope = readEnvelope(document);
  const operation = operations?.[side];
  if (!operation || envelope.kind !== "envelope")
    return document.root ? validateElement(document.root, undefined, symbols) : [];
  if (how?.use === "encoded" || (place !== "body" && !slot.declaration)) {
    const problems = validateMessage({ envelope, operation, direction, authored: false });
    return problems.filter(({ rule }) => rule.severity === "error" || rule.severity === "warning");
  }
  const { body, headerBlocks } = envelope;
  const detail = readFault(envelope)?.detail?.children;
  return [
    ...(detail ?? (place === "payload" ? (body?.children ?? []) : headerBlocks)).flatMap((block) =>
      validateElement(block, undefined, symbols),
    ),
    ...(body && !detail && place !== "payload"
      ? validateElement(body, messageTypesOf(operation, direction).body, symbols)
      : []),
  ];
}
