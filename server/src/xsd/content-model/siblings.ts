// Matches an element's children one by one, and finds the likeliest mistake where one does not fit.

import { nearestName } from "../../base/nearest";
import type { SymbolTable } from "../../symbols/table";
import { nameKey, sameName } from "../../xml/names";
import { UNBOUND, type XmlElement } from "../../xml/tree";
import type { ElementDeclaration } from "../model";
import { builtInHeadOf } from "../substitution";
import type { ContentModel, Expected, Leaf, Missing, State } from "./model";

/** How an element's children depart from its content model, and what was expected instead. */
export type Mismatch =
  | {
      readonly kind: "missing";
      readonly parent: XmlElement;
      /** Undefined at the end of the parent. */
      readonly before: XmlElement | undefined;
      readonly missing: readonly Missing[];
    }
  | { readonly kind: "wrong-namespace" | "misspelt"; readonly element: XmlElement; readonly meant: ElementDeclaration }
  | {
      readonly kind: "misplaced";
      readonly element: XmlElement;
      /** The sibling that it belongs right before or right after. */
      readonly belongs: "before" | "after";
      readonly sibling: XmlElement;
    }
  | {
      /** "excluded": the model has it, but not together with the siblings before it. */
      readonly kind: "too-many" | "excluded" | "unexpected";
      readonly element: XmlElement;
      readonly expected: readonly Expected[];
    };

/** How far the search for a misplaced element's right place goes. */
const NEARBY = 500;

/** Matches an element's children one by one. After a mismatch it finds its feet, so that one slip is reported once. */
export class Siblings {
  state: State;
  /** Of the next child. */
  index = 0;
  /** Names whose absence, or late arrival, is the other half of a slip already reported. */
  private excused: Set<string> | undefined;
  /** The child after one that fitted nowhere. That one may have been meant for what now seems to be missing. */
  private afterStray = -1;

  constructor(
    readonly model: ContentModel,
    readonly parent: XmlElement,
    private readonly report?: (mismatch: Mismatch) => void,
    /** The contract, whose elements may stand for those of a built-in vocabulary. */
    private readonly symbols?: SymbolTable,
  ) {
    this.state = model.start;
  }

  /** What governs the next child, or was most likely meant to. */
  next(): Leaf | undefined {
    const element = this.parent.children[this.index++] as XmlElement;
    const step = element.namespace === UNBOUND ? undefined : this.model.step(this.state, element);
    if (!step) return this.substitute(element) ?? this.recover(element);
    this.state = step.state;
    return step.leaf;
  }

  finish(): void {
    if (!this.model.canEnd(this.state)) this.reportMissing(this.model.missing(this.state), undefined, this.index);
  }

  private substitute(element: XmlElement): ElementDeclaration | undefined {
    const member = this.symbols?.lookup("element", element);
    const head = member && builtInHeadOf(member);
    const step = head && this.model.step(this.state, head.name);
    if (!step || step.leaf !== head) return undefined;
    this.state = step.state;
    return member;
  }

  private recover(element: XmlElement): Leaf | undefined {
    const { model } = this;
    const declared = model.elements.find(({ name }) => sameName(name, element));
    if (declared) return this.place(element, declared) ?? declared;

    const namesakes = model.elements.filter(({ name }) => name.localName === element.localName);
    const namesake = namesakes.find(({ name }) => model.step(this.state, name)) ?? namesakes[0];
    const meant = namesake ?? this.nearestTo(element);
    if (element.namespace !== UNBOUND) {
      const kind = namesake ? "wrong-namespace" : "misspelt";
      this.report?.(
        meant ? { kind, element, meant } : { kind: "unexpected", element, expected: model.expected(this.state) },
      );
    }
    const following = this.parent.children[this.index];
    const isExtra = !meant || (!namesake && following && sameName(following, meant.name));
    const step = isExtra ? undefined : (model.step(this.state, meant.name) ?? model.leap(this.state, meant.name)?.step);
    if (step) this.state = step.state;
    else this.afterStray = this.index;
    return namesake ?? (step && meant);
  }

  /** What may come next is likelier to be meant than the rest. */
  private nearestTo({ localName }: XmlElement): ElementDeclaration | undefined {
    const next = this.model.expected(this.state).flatMap(({ leaf }) => (leaf.kind === "element" ? leaf : []));
    for (const candidates of [next, this.model.elements]) {
      const near = nearestName(localName, candidates.map(localNameOf));
      if (near) return candidates.find(({ name }) => name.localName === near);
    }
    return undefined;
  }

  /** For an element that the model has, but not here. */
  private place(element: XmlElement, declared: ElementDeclaration): Leaf | undefined {
    const { model, state, index } = this;
    const excused = (this.excused ??= new Set());
    if (excused.has(`late ${nameKey(element)}`)) return undefined;
    const leap = model.leap(state, element);
    const later = this.parent.children.slice(index, index + NEARBY);
    const isIntruder = later[0] !== undefined && model.step(state, later[0]) !== undefined;
    if (leap && !isIntruder) {
      const late = later.filter((sibling) => leap.missing.some((missing) => offers(missing, sibling)));
      const absent = leap.missing.filter((missing) => !late.some((sibling) => offers(missing, sibling)));
      for (const sibling of late) {
        if (excused.has(`late ${nameKey(sibling)}`)) continue;
        excused.add(`late ${nameKey(sibling)}`);
        this.report?.({ kind: "misplaced", element: sibling, belongs: "before", sibling: element });
      }
      this.reportMissing(absent, element, index - 1);
      this.state = leap.step.state;
      return leap.step.leaf;
    }
    if (this.report) this.report(this.diagnose(element, later));
    excused.add(`seen ${nameKey(declared.name)}`);
    return undefined;
  }

  private diagnose(element: XmlElement, later: readonly XmlElement[]): Mismatch {
    const { model } = this;
    const earlier = this.parent.children.slice(Math.max(0, this.index - 1 - NEARBY), this.index - 1);
    const expected = model.expected(this.state);
    let state: State | undefined = this.state;
    for (const [index, sibling] of later.entries()) {
      state = state && model.step(state, sibling)?.state;
      if (state && this.fits(state, element, ...later.slice(index + 1, index + 2))) {
        return { kind: "misplaced", element, belongs: "after", sibling };
      }
    }
    state = this.index <= NEARBY ? model.start : undefined;
    const last = earlier.findLastIndex((sibling) => sameName(sibling, element));
    for (const [index, sibling] of earlier.entries()) {
      if (!state) break;
      // Ahead of a namesake, it must leave room for that one too.
      if (
        !sameName(sibling, element) &&
        this.fits(state, element, ...earlier.slice(index, Math.max(index, last) + 1))
      ) {
        return { kind: "misplaced", element, belongs: "before", sibling };
      }
      state = model.step(state, sibling)?.state ?? state;
    }
    return { kind: last >= 0 ? "too-many" : "excluded", element, expected };
  }

  private fits(from: State, ...elements: XmlElement[]): boolean {
    let state: State | undefined = from;
    return elements.every((element) => (state = state && this.model.step(state, element)?.state));
  }

  private reportMissing(all: readonly Missing[], before: XmlElement | undefined, index: number): void {
    const missing = all
      .slice(index === this.afterStray ? 1 : 0)
      .filter(
        ({ options }) =>
          !options.some((leaf) => leaf.kind === "element" && this.excused?.has(`seen ${nameKey(leaf.name)}`)),
      );
    if (missing.length > 0) this.report?.({ kind: "missing", parent: this.parent, before, missing });
  }
}

function localNameOf({ name }: ElementDeclaration): string {
  return name.localName;
}

function offers({ options }: Missing, element: XmlElement): boolean {
  return options.some((leaf) => leaf.kind === "element" && sameName(leaf.name, element));
}
