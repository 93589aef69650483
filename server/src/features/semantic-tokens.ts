import { type Range as LspRange, type SemanticTokens, SemanticTokensBuilder } from "vscode-languageserver";
import { offsetAt, positionAt } from "../base/lines";
import type { Range } from "../base/source";
import { rangeOf } from "../base/spans";
import type { TextFile } from "../workspace/documents";
import type { Workspace } from "../workspace/workspace";
import { datatypeOf } from "../xsd/simple-types";
import { type Component, isBuiltIn } from "./occurrences/occurrence";
import { regionsOf, sourceFor } from "./occurrences/regions";
import { NO_PAUSE, type Pace } from "./pace";
import { subjectOf } from "./subject";

const TYPES = {
  builtInType: "type",
  simpleType: "type",
  complexType: "class",
  element: "variable",
  attribute: "property",
  group: "struct",
  attributeGroup: "struct",
  notation: "enumMember",
  key: "enumMember",
  keyref: "enumMember",
  unique: "enumMember",
  message: "struct",
  part: "parameter",
  portType: "interface",
  operation: "method",
  input: "parameter",
  output: "parameter",
  fault: "event",
  binding: "class",
  service: "namespace",
  port: "variable",
} as const satisfies Record<Component["kind"], string>;

export const TOKEN_LEGEND = {
  tokenTypes: [...new Set<string>(Object.values(TYPES)), "enum"],
  tokenModifiers: ["declaration", "abstract", "defaultLibrary"],
};

const CHARACTERS_BETWEEN_PAUSES = 50_000;

/** Colours each name in a contract by what it stands for. One that stands for nothing keeps the grammar's colour. */
export async function semanticTokensOf(
  workspace: Workspace,
  file: TextFile,
  within?: LspRange,
  pace: Pace = NO_PAUSE,
): Promise<SemanticTokens> {
  const builder = new SemanticTokensBuilder();
  const [region] = subjectOf(file) === "contract" ? await regionsOf(workspace, file) : [];
  if (!region) return { data: [] };
  const source = sourceFor(file);
  const [first, last] = within ? [offsetAt(source, within.start), offsetAt(source, within.end)] : [0, file.text.length];
  for (let start = first, done = 0; start < last; start += CHARACTERS_BETWEEN_PAUSES) {
    if (start > first) await pace();
    const slice: Range = { start, end: Math.min(last, start + CHARACTERS_BETWEEN_PAUSES) };
    const occurrences = region
      .occurrencesIn(slice)
      .map((occurrence) => ({ occurrence, range: rangeOf(occurrence.localSpan) }))
      .filter(({ range }) => range.end > slice.start && range.start < slice.end)
      .sort((a, b) => a.range.start - b.range.start);
    for (const { occurrence, range } of occurrences) {
      const component = occurrence.resolve();
      if (!component || range.start < done || range.end - range.start !== occurrence.name.length) continue;
      const { line, character } = positionAt(source, range.start);
      builder.push(
        line,
        character,
        occurrence.name.length,
        typeOf(component),
        modifiersOf(component, occurrence.defines),
      );
      done = range.end;
    }
  }
  return { data: builder.build().data };
}

function typeOf(component: Component): number {
  const isEnumeration = component.kind === "simpleType" && datatypeOf(component)?.facets.enumeration;
  return TOKEN_LEGEND.tokenTypes.indexOf(isEnumeration ? "enum" : TYPES[component.kind]);
}

function modifiersOf(component: Component, defines: boolean): number {
  const isAbstract = "abstract" in component && component.abstract;
  return Number(defines) | (Number(isAbstract) << 1) | (Number(isBuiltIn(component)) << 2);
}
