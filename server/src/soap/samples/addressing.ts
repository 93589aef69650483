import type { BoundMessage, BoundOperation } from "../../wsdl/operations";
import { addressingActionOf } from "../actions";
import { ADDRESSING } from "../addressing";
import { type SampleElement, subtreeOf, textIn } from "./nodes";

const MESSAGE_ID = "urn:uuid:123e4567-e89b-42d3-a456-426614174000";

/** Some contracts bind WS-Addressing's headers like their own. Any URI is valid there, but only these work. */
export function fillAddressing(block: SampleElement, operation: BoundOperation, message: BoundMessage): void {
  const version = (["1.0", "2004"] as const).find((one) => ADDRESSING[one].namespace === block.name.namespace);
  if (!version) return;
  const { anonymous } = ADDRESSING[version];
  const values = new Map([
    ["Action", addressingActionOf(operation, message, version)],
    ["MessageID", MESSAGE_ID],
    ["RelatesTo", MESSAGE_ID],
    ["To", anonymous],
    ["Address", anonymous],
  ]);
  for (const node of subtreeOf(block)) {
    const text = textIn(node);
    if (text) text.value = values.get(node.name.localName) ?? text.value;
  }
}
