import type { SymbolTable } from "../../symbols/table";
import type { BoundOperation } from "../../wsdl/operations";
import { NS } from "../../xml/namespaces";
import { isNamed, type XmlElement } from "../../xml/tree";
import type { Datatype } from "../../xsd/datatypes/datatype";
import type { ValidationOptions } from "../../xsd/validate";
import type { Direction, Envelope } from "../envelope";

/** An envelope, read as one message of one operation. */
export interface Message {
  readonly envelope: Envelope;
  readonly operation: BoundOperation;
  readonly direction: Direction;
  /**
   * It is text that someone wrote and that is yet to be sent, so `{{variables}}` and, for binary content, `cid:`
   * references stand for values. By default a request is, and a response is not.
   */
  readonly authored?: boolean;
}

export function symbolsOf({ operation }: Message): SymbolTable {
  return operation.binding.wsdl.symbols;
}

export function isAuthored({ authored, direction }: Pick<Message, "authored" | "direction">): boolean {
  return authored ?? direction === "request";
}

export function holdsVariable(text: string): boolean {
  const open = text.indexOf("{{");
  return open >= 0 && text.includes("}}", open);
}

export function isBinary(datatype: Datatype | undefined): boolean {
  return datatype?.primitive === "base64Binary";
}

/** What schema validation has to let pass inside an envelope. */
export function validationOptionsOf(message: Message, observe?: ValidationOptions["observe"]): ValidationOptions {
  const { root, body } = message.envelope;
  const authored = isAuthored(message);
  return {
    observe,
    skipValue: (node, text, datatype) => {
      if (authored && holdsVariable(text)) return true;
      return isBinary(datatype) && !("owner" in node) && (isXopInclude(node) || (authored && /^\s*cid:/.test(text)));
    },
    ignoreAttribute: (attribute) =>
      attribute.namespace === root.namespace || attribute.owner === body || isNamed(attribute, NS.wsu, "Id"),
  };
}

function isXopInclude({ children: [child, other] }: XmlElement): boolean {
  return child !== undefined && !other && isNamed(child, NS.xop, "Include");
}
