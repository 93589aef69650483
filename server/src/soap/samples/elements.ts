import type { SymbolTable } from "../../symbols/table";
import type { SoapVersion } from "../../wsdl/model";
import type { ElementDraft } from "../../xml/draft";
import type { QName } from "../../xml/names";
import { typeOf } from "../../xsd/derivation";
import type { ElementDeclaration, TypeDefinition } from "../../xsd/model";
import { substitutesFor } from "./alternatives";
import { Costs } from "./costs";
import { mendIdentities } from "./identities";
import { type SampleElement, sampleElement } from "./nodes";
import type { Plan } from "./plan";
import { fillSample } from "./sampler";
import { Values } from "./values";

/** An element that no declaration stands for, such as a part of an rpc message, or one that has a declaration too. */
export interface Typed {
  readonly name: QName;
  readonly type: TypeDefinition | undefined;
  readonly declaration?: ElementDeclaration | undefined;
}

export interface ElementOptions {
  /** "required" by default. */
  readonly extent?: Plan["extent"];
  /** The version of SOAP encoding, where the element stands in an encoded message. */
  readonly encoding?: SoapVersion;
}

/** With about a hundred characters to an element, a full sample stays far below 1 MB. */
export const BUDGETS = { required: 200, "first-level": 400, full: 1500 } as const;

/** One element with valid content, for completion and quick fixes. */
export function draftElement(
  symbols: SymbolTable,
  subject: ElementDeclaration | Typed,
  { extent = "required", encoding }: ElementOptions = {},
): ElementDraft {
  const typed = "kind" in subject ? { name: subject.name, type: typeOf(subject), declaration: subject } : subject;
  return growElement(typed, {
    symbols,
    costs: new Costs(symbols),
    values: new Values(),
    extent,
    encoding,
    budget: BUDGETS[extent],
  });
}

/** Keys and references may need what is optional. That shows only once the sample is there, so it may grow again. */
const ATTEMPTS = 4;

export function growElement(subject: Typed, plan: Omit<Plan, "needs">): SampleElement {
  const substitute = subject.declaration?.abstract ? substitutesFor(subject.declaration)[0] : undefined;
  const { name, type, declaration } = substitute
    ? { ...substitute, type: typeOf(substitute), declaration: substitute }
    : subject;
  const needed = new Set<string>();
  const attached = plan.values.attachments.length;
  for (let attempt = 1; ; attempt++) {
    const top = sampleElement(name, { declaration, type });
    fillSample(top, { ...plan, needs: (localName) => needed.has(localName) });
    const lacking = mendIdentities(top).filter((localName) => !needed.has(localName));
    if (lacking.length === 0 || attempt === ATTEMPTS) return top;
    for (const localName of ["*", ...lacking]) needed.add(localName);
    plan.values.attachments.length = attached;
  }
}
