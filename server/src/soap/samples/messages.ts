import { Failure } from "../../base/problem";
import type { Encoding, SoapVersion, Use } from "../../wsdl/model";
import type { BoundMessage, BoundOperation } from "../../wsdl/operations";
import { type AttributeDraft, comment, type Draft, element, type ElementDraft } from "../../xml/draft";
import { qname, sameName } from "../../xml/names";
import { encodingVersionOf } from "../arrays";
import { type Direction, draftEnvelope } from "../envelope";
import { draftFault } from "../faults";
import { versionOf } from "../http-binding";
import { type Accessor, bodyAccessorsOf, headerAccessorsOf, messageOf } from "../parts";
import { SOAP } from "../versions";
import { fillAddressing } from "./addressing";
import { Costs } from "./costs";
import { growElement, planOfSize, type SampleSize } from "./elements";
import type { SampleElement } from "./nodes";
import { withPrefixesOf } from "./prefixes";
import { type SampleAttachment, Values } from "./values";

export interface MessageOptions extends SampleSize {
  /** Such as `replyHeaders`. They go ahead of the binding's own, and in place of any with the same name. */
  readonly headerBlocks?: readonly ElementDraft[];
  /** The binding's by default. */
  readonly version?: SoapVersion;
}

export interface Sample {
  /** For `writeEnvelope`. */
  readonly envelope: ElementDraft;
  readonly attachments: readonly SampleAttachment[];
}

/** Fails where the operation has no message in that direction. */
export function sampleMessage(operation: BoundOperation, direction: Direction, options: MessageOptions = {}): Sample {
  const message = messageOf(operation, direction);
  if (!message) {
    const why = direction === "request" ? "only the service sends it" : "it is one-way";
    throw new Failure(`The operation "${operation.name}" has no ${direction}: ${why}.`);
  }
  const drafter = new PartDrafter(operation, options);
  const { headerBlocks = [] } = options;
  const headers = headerAccessorsOf(message).filter(
    (header) => !headerBlocks.some(({ name }) => sameName(name, header.name)),
  );
  const blocks = headers.map((header) => drafter.standalone(header, header.encoding, headers.length * HEADER_SHARE));
  for (const block of blocks) fillAddressing(block, operation, message);
  const envelope = draftEnvelope(drafter.version, [...headerBlocks, ...blocks], drafter.body(message));
  return {
    envelope: withPrefixesOf(operation.binding.wsdl.symbols, envelope),
    attachments: drafter.values.attachments,
  };
}

/** One of `operation.faults`, with its detail. */
export function sampleFault(operation: BoundOperation, fault: BoundMessage, options: MessageOptions = {}): Sample {
  const drafter = new PartDrafter(operation, options);
  const detail = bodyAccessorsOf(fault).map((part, _, all) => drafter.standalone(part, fault, all.length));
  const { headerBlocks } = options;
  const envelope = draftFault(drafter.version, { code: "Receiver", reason: fault.name, detail, headerBlocks });
  return {
    envelope: withPrefixesOf(operation.binding.wsdl.symbols, envelope),
    attachments: drafter.values.attachments,
  };
}

/** All the headers together get a third of the body's budget. */
const HEADER_SHARE = 3;

class PartDrafter {
  readonly values = new Values();
  readonly version: SoapVersion;
  private readonly costs: Readonly<Record<Use, Costs>>;

  constructor(
    private readonly operation: BoundOperation,
    private readonly options: MessageOptions,
  ) {
    this.version = options.version ?? versionOf(operation);
    const { symbols } = operation.binding.wsdl;
    this.costs = { literal: new Costs(symbols), encoded: new Costs(symbols, true) };
  }

  body(message: BoundMessage): Draft[] {
    const { rpcWrapper } = message;
    const accessors = bodyAccessorsOf(message);
    const attached = message.attachments.map(({ part, types }) => {
      const href = `cid:${this.values.attach(part.name, types[0])}`;
      // SOAP with Attachments §3 points to the part. WS-I leaves it out of a literal body.
      return rpcWrapper && message.use === "encoded"
        ? element(qname("", part.name), { href })
        : comment(`The part ${part.name} travels as the attachment ${href}`);
    });
    const level = accessors.length === 1 ? 0 : 1;
    if (!rpcWrapper)
      return [...accessors.map((part) => this.standalone(part, message, accessors.length, level)), ...attached];
    const parts = accessors.map((part) => this.part(part, message, accessors.length, 1));
    return [element(rpcWrapper, this.encodingStyle(message), [...parts, ...attached])];
  }

  /** A part that is directly in the header, the body or the detail. It gets one in `shares` of the budget. */
  standalone(accessor: Accessor, how: Encoding, shares: number, level = 1): SampleElement {
    const draft = this.part(accessor, how, shares, level);
    return { ...draft, attributes: [...this.encodingStyle(how), ...draft.attributes] };
  }

  private part(accessor: Accessor, { use, encodingStyle }: Encoding, shares: number, level: number): SampleElement {
    const size = planOfSize(this.options);
    const encoding = use === "encoded" ? encodingVersionOf(encodingStyle, this.version) : undefined;
    const [costs, values] = [this.costs[use], this.values];
    const { symbols } = this.operation.binding.wsdl;
    return growElement(accessor, { symbols, costs, values, ...size, level, encoding, budget: size.budget / shares });
  }

  private encodingStyle({ use, encodingStyle }: Encoding): AttributeDraft[] {
    const { namespace, encoding } = SOAP[this.version];
    return use === "encoded" ? [{ name: qname(namespace, "encodingStyle"), value: encodingStyle || encoding }] : [];
  }
}
