import { offsetAt } from "../base/lines";
import { Failure } from "../base/problem";
import { xmlPartAt, xmlPartsOf } from "../features/xml-parts";
import type { XmlPlace } from "../protocol";
import { parseXml } from "../xml/parser/parse";
import type { XmlDocument } from "../xml/tree";
import { answer } from "./custom-requests";
import { workspaceUri } from "./read-only";
import type { Session } from "./session";

/** "Evaluate XPath" and "Copy XPath". `responseOf` gives the body of a history entry. */
export function serveXPath(session: Session, responseOf: (id: string) => Promise<XmlDocument>): void {
  async function xmlAt(place: XmlPlace): Promise<XmlDocument> {
    if ("id" in place) return responseOf(place.id);
    const xml = "text" in place ? parseXml(place.text) : await partOf(place.uri, place);
    if (!xml?.root)
      throw new Failure("There is no XML at the cursor. Put it in an XML document, or in a request's body.");
    return xml;
  }

  /** A request file's only body is meant from anywhere in the file. */
  async function partOf(uri: string, { position }: XmlPlace): Promise<XmlDocument | undefined> {
    const file = await session.workspace.file(workspaceUri(uri));
    const [only, another] = xmlPartsOf(file);
    return another ? xmlPartAt(file, offsetAt(file, position)) : only;
  }

  answer(session, "castile/evaluateXPath", async (params) => {
    const { matchesOf } = await import("../workbench/xpath-search");
    return matchesOf(await xmlAt(params), params.expression);
  });
  answer(session, "castile/xpathAt", async (place) => {
    const { pathAt } = await import("../workbench/xpath-search");
    const xml = await xmlAt(place);
    return pathAt(xml, offsetAt(xml, place.position));
  });
}
