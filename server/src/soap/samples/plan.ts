import type { SymbolTable } from "../../symbols/table";
import type { SoapVersion } from "../../wsdl/model";
import type { Costs } from "./costs";
import type { Values } from "./values";

export interface Plan {
  readonly symbols: SymbolTable;
  readonly costs: Costs;
  readonly values: Values;
  /** "first-level" is what is required or, where that is nothing, the first level of what is optional. */
  readonly extent: "required" | "first-level" | "full";
  /** How many elements and attributes may be added to those that are required. */
  readonly budget: number;
  /** The version of SOAP encoding; undefined for literal XML. */
  readonly encoding: SoapVersion | undefined;
  /** Whether an optional element or attribute of this local name is needed after all, by a key or a reference.
   * "*" asks about optional groups, which may hold such an element. */
  readonly needs: (localName: string) => boolean;
}
