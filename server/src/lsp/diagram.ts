import { diagramOf, diagramSource } from "../workbench/diagram";
import { searchDiagram } from "../workbench/diagram/search";
import type { Contract } from "../workspace/contract";
import { isSchema } from "../xsd/read-schema";
import { answer } from "./custom-requests";
import { paceOf } from "./pacing";
import { editorLocation, workspaceUri } from "./read-only";
import type { Service } from "./session";

/** The diagram's requests. The server keeps nothing between them: the client says what is open. */
export const diagram: Service = (session) => {
  const { workspace } = session;

  /** A schema may use names that only the contract around it defines. */
  async function subjectAt(name: string): Promise<[Contract, string]> {
    const uri = workspaceUri(name);
    const { root } = (await workspace.file(uri)).xml;
    if (!root || !isSchema(root)) return [await workspace.contract(uri), uri];
    await session.indexed;
    return [await workspace.contractFor(uri), uri];
  }

  answer(session, "castile/diagram", async ({ uri, open }) => diagramOf(...(await subjectAt(uri)), open));
  answer(session, "castile/diagramSearch", async ({ uri, query }, token) =>
    searchDiagram(...(await subjectAt(uri)), query, paceOf(token)),
  );
  answer(session, "castile/diagramSource", async ({ uri, path, of }) => {
    const location = diagramSource(...(await subjectAt(uri)), path, of);
    return location && editorLocation(location);
  });
  return {};
};
