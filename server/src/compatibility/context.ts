import { usableSubtypesOf } from "../soap/samples/alternatives";
import { Costs } from "../soap/samples/costs";
import { resolve } from "../symbols/table";
import type { QName } from "../xml/names";
import type { ElementDeclaration, TypeDefinition } from "../xsd/model";
import { type Both, both, type Side, type Version } from "./model";
import type { Namespaces } from "./namespaces";
import { ValueComparer } from "./values/differences";

interface Subtype {
  readonly name: QName;
  readonly type: TypeDefinition;
}

/** What all comparisons of literal messages share, or all of encoded ones. */
export class Context {
  readonly versions: Both<Version>;
  readonly costs: Both<Costs>;
  readonly values: ValueComparer;
  private readonly extensions = new Map<Side, ElementDeclaration[]>();

  private readonly subtypes = new Map<TypeDefinition, readonly Subtype[]>();

  constructor(
    readonly namespaces: Namespaces,
    readonly isEncoded: boolean,
  ) {
    this.versions = namespaces.versions;
    this.costs = both((side) => new Costs(this.versions[side].symbols, isEncoded));
    this.values = new ValueComparer(namespaces);
  }

  /** What `xsi:type` may name in place of a declared type. */
  subtypesOf(type: TypeDefinition, declaration: ElementDeclaration | undefined): readonly Subtype[] {
    if (type.kind !== "complexType" || !type.name) return [];
    const isShared = !declaration?.block.length;
    const found =
      (isShared ? this.subtypes.get(type) : undefined) ??
      usableSubtypesOf(type, declaration).map((subtype) => ({ name: subtype.name as QName, type: subtype }));
    if (isShared) this.subtypes.set(type, found);
    return found;
  }

  /** The global elements that a document may have. */
  globalsOf(side: Side): readonly ElementDeclaration[] {
    return this.versions[side].symbols.all("element").flatMap(({ component }) => (component.abstract ? [] : component));
  }

  /** Those that a wildcard may be meant for. Nobody puts one operation's message inside another's. */
  extensionsOf(side: Side): readonly ElementDeclaration[] {
    let found = this.extensions.get(side);
    if (found) return found;
    const parts = this.versions[side].symbols.all("message").flatMap(({ component }) => component.parts);
    const payloads = new Set(parts.map(({ element }) => element && resolve(element)));
    this.extensions.set(side, (found = this.globalsOf(side).filter((element) => !payloads.has(element))));
    return found;
  }
}
