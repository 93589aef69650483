import type { Problem } from "../../base/problem";
import type { Span } from "../../base/spans";
import type { XsdVersion } from "../../symbols/model";
import type { XmlAttribute } from "../../xml/tree";

/** What the structure of some part of a schema shows. The last three are checked over the whole schema. */
export interface Findings {
  readonly xsd: XsdVersion;
  readonly problems: Problem[];
  readonly ids: XmlAttribute[];
  /** XSD 1.1 constructs, where the version is 1.0. */
  readonly novelties: { readonly name: string; readonly span: Span }[];
  /** Problems that XSD 1.1 does away with. */
  readonly relaxed: Problem[];
}

export function noFindings(xsd: XsdVersion): Findings {
  return { xsd, problems: [], ids: [], novelties: [], relaxed: [] };
}
