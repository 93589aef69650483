import { Costs } from "../soap/samples/costs";
import type { ElementDeclaration } from "../xsd/model";
import { type Both, both, type Side, type Version } from "./model";
import type { Namespaces } from "./namespaces";
import { ValueComparer } from "./values/differences";

/** What all comparisons of literal messages share, or all of encoded ones. */
export class Context {
  readonly versions: Both<Version>;
  readonly costs: Both<Costs>;
  readonly values: ValueComparer;
  private readonly globals = new Map<Side, ElementDeclaration[]>();

  constructor(
    readonly namespaces: Namespaces,
    readonly isEncoded: boolean,
  ) {
    this.versions = namespaces.versions;
    this.costs = both((side) => new Costs(this.versions[side].symbols, isEncoded));
    this.values = new ValueComparer(namespaces);
  }

  /** The global elements that a document may have. */
  globalsOf(side: Side): readonly ElementDeclaration[] {
    const all =
      this.globals.get(side) ??
      this.versions[side].symbols.all("element").flatMap(({ component }) => (component.abstract ? [] : component));
    this.globals.set(side, all);
    return all;
  }
}
