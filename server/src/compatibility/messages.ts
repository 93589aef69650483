// Where the comparison of schemas starts: the bodies, headers and fault details of operations, or whole documents.
import type { Direction } from "../soap/envelope";
import { versionOf } from "../soap/http-binding";
import { messageTypesOf } from "../soap/message-types";
import { type Accessor, bodyAccessorsOf, headerAccessorsOf, messageOf, namesOf } from "../soap/parts";
import { SOAP } from "../soap/versions";
import type { Encoding } from "../wsdl/model";
import type { BoundMessage, BoundOperation } from "../wsdl/operations";
import { qname } from "../xml/names";
import type { XmlElement } from "../xml/tree";

import { Context } from "./context";
import { loneGlobal, slotOf } from "./globals";
import { Graph } from "./graph";
import {
  type Both,
  both,
  type Change,
  type Difference,
  type Gap,
  senderOf,
  type Side,
  SIDES,
  type Slot,
} from "./model";
import type { Namespaces } from "./namespaces";

/** An element at the top of a message. */
export interface Root {
  /** "payload" is the one element in a body; "body" is the Body itself. */
  readonly place: "document" | "payload" | "body" | "header" | "detail";
  readonly direction: Direction;
  /** On the side that sends it. */
  readonly slot: Slot;
  readonly operations?: Both<BoundOperation>;
  readonly how?: Encoding & { readonly name?: string };
}

export class Messages {
  readonly literal: Graph<Root>;
  readonly encoded: Graph<Root>;

  constructor(private readonly namespaces: Namespaces) {
    this.literal = new Graph(new Context(namespaces, false));
    this.encoded = new Graph(new Context(namespaces, true));
  }

  /** Gives the headers and faults that come and go. */
  addOperation(operations: Both<BoundOperation>): Change[] {
    const changes: Change[] = [];
    for (const direction of ["request", "response"] as const) {
      const [old, now] = SIDES.map((side) => messageOf(operations[side], direction));
      if (!old || !now) continue;
      const messages = { old, new: now };

      // Where the style has changed, that is the one cause of all that differs.
      if (old.use === now.use && operations.old.style === operations.new.style)
        this.addBodies(operations, messages, direction);
      changes.push(...this.addHeaders(operations, messages, direction));
    }
    return [...changes, ...this.addFaults(operations)];
  }

  /** Any global element may be the root of a document. */
  addDocuments(): void {
    const { context } = this.literal;
    const globals = both((side) => context.globalsOf(side));
    const matched = this.namespaces.match(globals);
    const root = { place: "document", direction: "request" } as const;
    for (const [old, now] of matched) this.addNamed({ old: slotOf(old), new: slotOf(now) }, root);
    const paired = new Set([...matched].flat());
    for (const side of SIDES) {
      const { symbols } = context.versions[side];
      for (const declaration of globals[side]) {
        const { name } = declaration;
        // One that an imported schema has for use inside others is reported where it is used.
        const isPart = name.namespace !== symbols.modules[0]?.targetNamespace || side === "new";
        if (paired.has(declaration) || (isPart && symbols.definitionsOf("element", name)[0]?.slot.referenceCount))
          continue;
        const place = context.versions[side === "old" ? "new" : "old"].symbols.modules[0]?.node;
        const slot = slotOf(declaration);
        this.add({ old: slot, new: slot }, root, loneGlobal(side, declaration, place, { example: () => ({}) }));
      }
    }
  }

  private addBodies(operations: Both<BoundOperation>, messages: Both<BoundMessage>, direction: Direction): void {
    const root = { direction, operations, how: messages[senderOf(direction)] };
    const [old, now] = [payloadOf(messages.old), payloadOf(messages.new)];
    if (old && old.name.localName === now?.name.localName)
      return this.addNamed({ old, new: now }, { ...root, place: "payload" });
    const bodies = both((side): Slot => {
      const name = qname(SOAP[versionOf(operations[side])].namespace, "Body");
      return { name, type: messageTypesOf(operations[side], direction).body };
    });
    this.add(bodies, { ...root, place: "body" });
  }

  private addHeaders(operations: Both<BoundOperation>, messages: Both<BoundMessage>, direction: Direction): Change[] {
    const headers = both((side) => headerAccessorsOf(messages[side]));
    const matched = this.namespaces.match(headers);
    for (const [old, now] of matched) {
      const how = (direction === "request" ? old : now).encoding;
      this.addNamed({ old: slotFor(old), new: slotFor(now) }, { place: "header", direction, operations, how });
    }
    const paired = new Set([...matched].flat());
    return SIDES.flatMap((side) =>
      headers[side]
        .filter((header) => !paired.has(header))
        .map(({ name, part }): Change => {
          // Whoever receives a header may need it. One that it does not know, it may skip.
          const isNeeded = side !== senderOf(direction);
          return {
            verdict: isNeeded ? "breaking" : "risky",
            code: side === "old" ? "header-removed" : "header-added",
            subject: `${direction}/${name.localName}`,
            message: `The ${direction} ${side === "old" ? "loses" : "gains"} the header <${name.localName}>.`,
            nodes: both((which) => (which === side ? part.node : nodeOf(messages[which]))),
            operations: [operations.old.name],
          };
        }),
    );
  }

  /** On the wire a fault is known by its detail, not by its name. */
  private addFaults(operations: Both<BoundOperation>): Change[] {
    const details = both((side) =>
      operations[side].faults.flatMap((fault) => bodyAccessorsOf(fault).map((accessor) => ({ ...accessor, fault }))),
    );
    const matched = this.namespaces.match(details);
    for (const [old, now] of matched)
      this.addNamed(
        { old: slotFor(old), new: slotFor(now) },
        { place: "detail", direction: "response", operations, how: now.fault },
      );
    const paired = new Set([...matched].flat());
    return SIDES.flatMap((side) =>
      details[side]
        .filter((detail) => !paired.has(detail))
        .map(({ name, fault }): Change => ({
          verdict: side === "old" ? "compatible" : "risky",
          code: side === "old" ? "fault-removed" : "fault-added",
          subject: name.localName,
          message: `The fault with the detail <${name.localName}> is ${side === "old" ? "gone" : "new"}.`,
          nodes: both((which) => (which === side ? fault.abstract.node : operations[which].operation.node)),
          operations: [operations.old.name],
          direction: "response",
        })),
    );
  }

  private addNamed(slots: Both<Slot>, root: Omit<Root, "slot">): void {
    this.add(slots, root);
    const [from, to] = [slots.old.name.namespace, slots.new.name.namespace];
    if (from === to) return;
    const nodes = both((side) => slots[side].declaration?.node ?? slots[side].node);
    const only: Record<Side, Gap> = both(() => ({ example: () => ({}) }));
    this.add(slots, root, { ...this.namespaces.move(from, to, nodes), only });
  }

  /** With a `difference`, the elements have that one and are not compared. */
  private add(slots: Both<Slot>, given: Omit<Root, "slot">, difference?: Difference): void {
    const graph = given.how?.use === "encoded" ? this.encoded : this.literal;
    const root = { ...given, slot: slots[senderOf(given.direction)] };
    if (!difference) graph.addRoot(slots, root);
    else graph.sites.push({ difference, pair: { subject: { kind: "elements", slots }, roots: [root], parents: [] } });
  }
}

/** The usual body of document/literal: one element, which no other may stand for. */
function payloadOf(message: BoundMessage): Slot | undefined {
  const [only, second] = message.rpcWrapper || message.use === "encoded" ? [] : bodyAccessorsOf(message);
  return only?.declaration?.abstract === false && !second && namesOf(only).length === 1 ? slotFor(only) : undefined;
}

function slotFor({ name, declaration, type, part }: Accessor): Slot {
  return { name, declaration, type, node: part.node };
}

function nodeOf({ written, abstract }: BoundMessage): XmlElement {
  return written?.node ?? abstract.node;
}
