import { parseXml } from "../../../server/src/xml/parser/parse";
import { knownDatatype } from "../../../server/src/xsd/datatypes/builtins";
import type { Datatype } from "../../../server/src/xsd/datatypes/datatype";
import { restrictDatatype } from "../../../server/src/xsd/datatypes/derive";

export const scope = parseXml('<a xmlns:p="urn:a" xmlns:q="urn:a" xmlns:r="urn:b"/>').root!.scope;

/** Facets are written `maxLength=5`, or `maxLength!=5` where fixed. */
export function restrict(base: string | Datatype, ...facets: string[]) {
  const inputs = facets.map((facet) => {
    const [, name, fixed, value] = /^(\w+)(!?)=(.*)$/s.exec(facet)!;
    return { name, value, fixed: fixed === "!", scope };
  });
  return restrictDatatype(typeof base === "string" ? knownDatatype(base) : base, inputs);
}

export function type(base: string | Datatype, ...facets: string[]): Datatype {
  const { datatype, defects } = restrict(base, ...facets);
  if (defects.length > 0) throw new Error(defects[0].message);
  return datatype;
}
