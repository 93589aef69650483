import type { TextFile } from "../../workspace/documents";
import { folderOf, isFile } from "../../workspace/uris";
import type { Workspace } from "../../workspace/workspace";
import { elementAt } from "../../xml/tree";
import { isSchema } from "../../xsd/read-schema";
import { subjectOf } from "../subject";
import type { Action } from "./action";
import { isEditable } from "./change";
import { extractType } from "./extract-type";
import { generateBinding } from "./generate-binding";
import { moveSchema } from "./move-schema";
import { declarationOf } from "./places";
import { reshapeSample } from "./reshape-sample";
import { samplePlaceAt } from "./sample-place";

export interface Refactoring extends Action {
  readonly kind: "refactor.extract" | "refactor.move" | "refactor.rewrite";
}

/** What can be done to the element whose start tag holds the cursor. */
export async function refactoringsAt(workspace: Workspace, file: TextFile, offset: number): Promise<Refactoring[]> {
  if (subjectOf(file) !== "contract") {
    const place = await samplePlaceAt(workspace, file, offset);
    return (place ? reshapeSample(place) : []).map((action) => ({ ...action, kind: "refactor.rewrite" }));
  }
  if (file.xml.problems.length > 0) return [];
  const atSchema = elementAt(file.xml, offset);
  const neighbours = atSchema && isSchema(atSchema) ? await workspace.host.list(folderOf(file.uri)) : [];
  const { symbols } = await workspace.contractFor(file.uri);
  const element = elementAt(file.xml, offset);
  if (!element || offset >= element.contentStart || !isEditable(element)) return [];
  const as = (kind: Refactoring["kind"], actions: Action[]): Refactoring[] =>
    actions.map((action) => ({ ...action, kind }));

  const module = symbols.modules.find(({ node }) => node === element);
  if (module)
    return isFile(file.uri)
      ? as(
          "refactor.move",
          moveSchema(
            module,
            neighbours.map(({ name }) => name),
          ),
        )
      : [];
  const declaration = declarationOf(symbols, element);
  const component = declaration?.node === element ? declaration.definitions[0]?.component : undefined;
  if (component?.kind === "portType")
    return as("refactor.rewrite", [generateBinding(component, "1.1"), generateBinding(component, "1.2")]);
  return declaration?.module.kind === "schema" ? as("refactor.extract", extractType(element, declaration)) : [];
}
