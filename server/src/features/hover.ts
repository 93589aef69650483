import type { Hover } from "vscode-languageserver";
import type { TextFile } from "../workspace/documents";
import type { Workspace } from "../workspace/workspace";
import type { Position } from "../xml/lines";
import type { Span } from "../xml/spans";
import { describeComponent } from "./descriptions/component";
import { describeKeyword } from "./descriptions/keyword";
import { keywordAt } from "./mentions/keywords";
import { cursorAt } from "./mentions/passages";
import { spanRange } from "./ranges";

export async function hoverAt(workspace: Workspace, file: TextFile, position: Position): Promise<Hover | undefined> {
  const { offset, passage, mention, component } = await cursorAt(workspace, file, position);
  if (mention && component) return hover(mention.span, describeComponent(component, passage.contract));
  const keyword = passage.xml && keywordAt(passage.xml, offset);
  const declaration = keyword?.resolve();
  if (keyword && (declaration?.kind === "element" || declaration?.kind === "attribute")) {
    return hover(keyword.span, describeKeyword(declaration));
  }
  return undefined;
}

function hover(span: Span, value: string): Hover {
  return { contents: { kind: "markdown", value }, range: spanRange(span) };
}
