import type { SymbolTable } from "../../symbols/table";
import type { SoapVersion } from "../../wsdl/model";
import type { ElementDraft } from "../../xml/draft";
import type { QName } from "../../xml/names";
import { typeOf } from "../../xsd/derivation";
import type { ElementDeclaration, Particle, TypeDefinition } from "../../xsd/model";
import { substitutesFor } from "./alternatives";
import { mendAssertions } from "./assertions";
import { Costs } from "./costs";
import { mendIdentities } from "./identities";
import { elementsIn, type SampleElement, sampleElement } from "./nodes";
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
const BUDGETS = { required: 200, usual: 400, full: 1500 } as const;

/** One element with valid content, for completion and quick fixes. */
export function draftElement(
  symbols: SymbolTable,
  subject: ElementDeclaration | Typed,
  options: ElementOptions = {},
): ElementDraft {
  const typed = "kind" in subject ? { name: subject.name, type: typeOf(subject), declaration: subject } : subject;
  return growElement(typed, planFor(symbols, options));
}

/** The elements of one occurrence of a particle, as they would stand in their parent. */
export function draftParticle(
  symbols: SymbolTable,
  particle: Particle,
  parent: QName,
  options: ElementOptions,
): ElementDraft[] {
  const top = sampleElement(parent, { level: 0 });
  fillSample(top, { ...planFor(symbols, options), needs: () => false, repeats: () => 1 }, particle);
  mendIdentities(top);
  for (const child of elementsIn(top)) mendAssertions(child, symbols, () => true);
  return elementsIn(top);
}

/** A whole document whose root is a global element. */
export function draftDocument(declaration: ElementDeclaration, size: SampleSize): ElementDraft {
  const { symbols } = declaration.schema;
  const plan = { ...planFor(symbols, {}), ...planOfSize(size), level: 0 };
  return growElement({ name: declaration.name, type: typeOf(declaration), declaration }, plan);
}

/** How much of what is optional a sample has. By default, the parameters and the plainest of their members. */
export interface SampleSize {
  /** All, within a size budget. */
  readonly full?: boolean | undefined;
  /** All down to so many levels, the parameters being the first. 0 is only what is required. */
  readonly depth?: number | undefined;
}

export function planOfSize({ full, depth }: SampleSize): Pick<Plan, "extent" | "depth" | "budget"> {
  const extent = full ? "full" : depth === 0 ? "required" : "usual";
  return { extent, depth: depth ?? 0, budget: BUDGETS[depth ? "full" : extent] };
}

function planFor(
  symbols: SymbolTable,
  { extent = "required", encoding }: ElementOptions,
): Omit<Plan, "needs" | "repeats"> {
  const costs = new Costs(symbols, encoding !== undefined);
  return { symbols, costs, values: new Values(), extent, depth: 0, level: 1, encoding, budget: BUDGETS[extent] };
}

/** Keys, references and assertions may need what is optional. That shows only once the sample is there, so it may grow again. */
const ATTEMPTS = 6;

export function growElement(subject: Typed, plan: Omit<Plan, "needs" | "repeats">): SampleElement {
  const substitute = subject.declaration?.abstract ? substitutesFor(subject.declaration)[0] : undefined;
  const { name, type, declaration } = substitute
    ? { ...substitute, type: typeOf(substitute), declaration: substitute }
    : subject;
  const needed = new Map<string, number>();
  const needs = (localName: string): boolean => needed.has(localName);
  const repeats = (localName: string): number => needed.get(localName) ?? 1;
  const has = ({ localName, count }: { localName: string; count: number }): boolean =>
    count <= (needed.get(localName) ?? 0);
  const attached = plan.values.attachments.length;
  for (let attempt = 1; ; attempt++) {
    const top = sampleElement(name, { declaration, type, level: plan.level });
    fillSample(top, { ...plan, needs, repeats });
    const lacking = [...mendIdentities(top).filter((one) => !has(one)), ...mendAssertions(top, plan.symbols, has)];
    if (lacking.length === 0 || attempt === ATTEMPTS) return top;
    needed.set("*", 1);
    for (const { localName, count } of lacking) needed.set(localName, Math.max(count, repeats(localName)));
    plan.values.attachments.length = attached;
  }
}
