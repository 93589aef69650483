import type { SymbolTable } from "../../symbols/table";
import type { SoapVersion } from "../../wsdl/model";
import type { Costs } from "./costs";
import type { Values } from "./values";

export interface Plan {
  readonly symbols: SymbolTable;
  readonly costs: Costs;
  readonly values: Values;
  /** "usual" is what is required, the parameters, and the plainest of their members: see breadth.ts. */
  readonly extent: "required" | "usual" | "full";
  /** With "usual", all that is optional is added down to so many levels too. The parameters are level 1. */
  readonly depth: number;
  /** 0 where the element's children are an operation's parameters; 1 where it is one itself. */
  readonly level: number;
  /** How many elements and attributes may be added to those that are required. */
  readonly budget: number;
  /** The version of SOAP encoding; undefined for literal XML. */
  readonly encoding: SoapVersion | undefined;
  /** Whether an optional element or attribute of this local name is needed after all, by a key or a reference.
   * "*" asks about optional groups, which may hold such an element. */
  readonly needs: (localName: string) => boolean;
  /** How often an element that may repeat has to, so that references find keys enough. */
  readonly repeats: (localName: string) => number;
}
