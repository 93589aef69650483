import type { Hover } from "vscode-languageserver";
import { parseRequestFile } from "../requests/syntax/parse";
import type { TextFile } from "../workspace/documents";
import type { Workspace } from "../workspace/workspace";
import type { Position } from "../xml/lines";
import type { Span } from "../xml/spans";
import { describeComponent } from "./descriptions/component";
import { describeKeyword } from "./descriptions/keyword";
import { describeDirectiveAt, describeVariable } from "./descriptions/request";
import { keywordAt } from "./mentions/keywords";
import { isBuiltIn } from "./mentions/mention";
import { cursorAt } from "./mentions/passages";
import { environmentsOf } from "./mentions/requests";
import { variableAt } from "./mentions/variables";
import { spanRange } from "./ranges";
import { subjectOf } from "./subject";

export async function hoverAt(workspace: Workspace, file: TextFile, position: Position): Promise<Hover | undefined> {
  const cursor = await cursorAt(workspace, file, position);
  const { offset, passage } = cursor;
  const variable = variableAt(file, offset);
  if (variable) return hover(variable.span, describeVariable(variable, await environmentsOf(workspace, file.uri)));

  const mention = cursor.component ? cursor.mention : keywordAt(passage, offset);
  const component = mention?.resolve();
  if (mention && component) {
    const isKeyword = (component.kind === "element" || component.kind === "attribute") && isBuiltIn(component);
    return hover(mention.span, isKeyword ? describeKeyword(component) : describeComponent(component, passage.contract));
  }
  const directive = subjectOf(file) === "request" ? describeDirectiveAt(parseRequestFile(file), offset) : undefined;
  return directive && hover(directive.span, directive.text);
}

function hover(span: Span, value: string | undefined): Hover | undefined {
  return value ? { contents: { kind: "markdown", value }, range: spanRange(span) } : undefined;
}
