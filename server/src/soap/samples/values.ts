import type { ValueDraft } from "../../xml/draft";
import { isNamed } from "../../xml/tree";
import { NS } from "../../xml/namespaces";
import { ROOT_SCOPE } from "../../xml/scopes";
import type { Datatype } from "../../xsd/datatypes/datatype";
import { sampleValue } from "../../xsd/datatypes/sample";
import { isDrasticFlag } from "../../xsd/datatypes/sample-hints";
import { mayHaveRole, qnameOf, tryValue } from "../../xsd/datatypes/values";
import { ancestryOf } from "../../xsd/derivation";
import type { TypeDefinition, ValueConstraint } from "../../xsd/model";
import type { SampleValue } from "./nodes";

/** A file that the sample refers to, and that the user has to attach. */
export interface SampleAttachment {
  /** The body says `cid:` and this. */
  readonly id: string;
  readonly mediaType: string | undefined;
}

/** An element or attribute that needs a value. */
export interface ValuePlace {
  readonly localName: string;
  readonly type: TypeDefinition;
  readonly datatype: Datatype;
  readonly constraint: ValueConstraint | undefined;
  readonly ordinal: number;
}

/** The values of one message, which keeps IDs and content IDs apart. */
export class Values {
  readonly attachments: SampleAttachment[] = [];
  private ids = 0;

  /** Undefined where the type has no value. */
  at({ localName, type, datatype, constraint, ordinal }: ValuePlace): SampleValue | undefined {
    const stated = constraint && statedValue(constraint, datatype);
    if (stated !== undefined && constraint?.kind === "fixed") return { value: stated };
    if (stated) return { value: stated, datatype };
    if (isSwaRef(type)) return { value: `cid:${this.attach(localName)}` };
    if (mayHaveRole(datatype, "ENTITY")) return undefined;
    if (datatype.primitive === "boolean" && isDrasticFlag(localName) && tryValue(datatype, "false", ROOT_SCOPE))
      return { value: "false", datatype };
    const value = sampleValue(
      datatype,
      mayHaveRole(datatype, "ID") ? { ordinal: this.ids++ } : { name: localName, ordinal },
    );
    return value === undefined ? undefined : { value, datatype };
  }

  /** Gives the content ID, which needs no escaping in a URL, a header or a directive. */
  attach(name: string, mediaType?: string): string {
    const stem = name.replace(/[^\w.-]/g, "") || "attachment";
    const taken = this.attachments.some(({ id }) => id === stem);
    const id = taken ? `${stem}.${this.attachments.length + 1}` : stem;
    this.attachments.push({ id, mediaType });
    return id;
  }
}

function statedValue({ attribute }: ValueConstraint, datatype: Datatype): ValueDraft | undefined {
  const value = tryValue(datatype, attribute.value, attribute.owner.scope);
  return value && (qnameOf(value) ?? value.text);
}

function isSwaRef(type: TypeDefinition): boolean {
  return type.kind !== "builtInType" && ancestryOf(type).some(({ name }) => name && isNamed(name, NS.swaref, "swaRef"));
}
