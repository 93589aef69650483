import type { Hover } from "vscode-languageserver";
import type { Position } from "../base/lines";
import type { Span } from "../base/spans";
import { parseRequestFile } from "../requests/syntax/parse";
import type { TextFile } from "../workspace/documents";
import type { Workspace } from "../workspace/workspace";
import { describeComponent } from "./descriptions/component";
import { describeKeyword } from "./descriptions/keyword";
import { describeDirectiveAt, describeVariable } from "./descriptions/request";
import { keywordAt } from "./occurrences/keywords";
import { isBuiltIn } from "./occurrences/occurrence";
import { cursorAt } from "./occurrences/regions";
import { environmentsOf } from "./occurrences/requests";
import { variableAt } from "./occurrences/variables";
import { spanRange } from "./ranges";
import { subjectOf } from "./subject";

export async function hoverAt(workspace: Workspace, file: TextFile, position: Position): Promise<Hover | undefined> {
  const cursor = await cursorAt(workspace, file, position);
  const { offset, region } = cursor;
  const variable = variableAt(file, offset);
  if (variable) return hover(variable.span, describeVariable(variable, await environmentsOf(workspace, file.uri)));

  const occurrence = cursor.component ? cursor.occurrence : keywordAt(region, offset);
  const component = occurrence?.resolve();
  if (occurrence && component) {
    const isKeyword = (component.kind === "element" || component.kind === "attribute") && isBuiltIn(component);
    return hover(
      occurrence.span,
      isKeyword ? describeKeyword(component) : describeComponent(component, region.contract),
    );
  }
  const directive = subjectOf(file) === "request" ? describeDirectiveAt(parseRequestFile(file), offset) : undefined;
  return directive && hover(directive.span, directive.text);
}

function hover(span: Span, value: string | undefined): Hover | undefined {
  return value ? { contents: { kind: "markdown", value }, range: spanRange(span) } : undefined;
}
