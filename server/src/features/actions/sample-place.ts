import { parseRequestFile } from "../../requests/syntax/parse";
import { readEnvelope } from "../../soap/envelope";
import { encodingIn, governingIn } from "../../soap/places";
import type { SymbolTable } from "../../symbols/table";
import type { TextFile } from "../../workspace/documents";
import { schemasOfInstance } from "../../workspace/instances";
import type { Workspace } from "../../workspace/workspace";
import type { SoapVersion } from "../../wsdl/model";
import { elementAt, type XmlDocument, type XmlElement } from "../../xml/tree";
import { type Governing, governingOf } from "../../xsd/governing";
import { contextOfEnvelope, contextOfRequest, type MessageContext } from "../completion/message-context";
import { subjectOf } from "../subject";

/** The cursor in a message or a document whose schema is known. */
export interface SamplePlace {
  readonly element: XmlElement;
  readonly offset: number;
  readonly symbols: SymbolTable;
  readonly encoding: SoapVersion | undefined;
  readonly governing: (element: XmlElement) => Governing;
}

export async function samplePlaceAt(
  workspace: Workspace,
  file: TextFile,
  offset: number,
): Promise<SamplePlace | undefined> {
  switch (subjectOf(file)) {
    case "request": {
      const parsed = parseRequestFile(file);
      const request = parsed.requests.find(({ body }) => body && body.start <= offset && offset <= body.end);
      if (request?.body?.kind !== "xml") return undefined;
      return inMessage(
        request.body.xml,
        offset,
        await contextOfRequest(workspace, parsed, request, { names: [], values: [] }),
      );
    }
    case "envelope":
      return inMessage(file.xml, offset, await contextOfEnvelope(workspace, file));
    case "instance": {
      const { symbols } = await schemasOfInstance(workspace, file);
      const { root } = file.xml;
      const element = elementOnLine(file.xml, offset);
      if (!symbols || !root || !element) return undefined;
      return {
        ...element,
        symbols,
        encoding: undefined,
        governing: (one) => governingOf(one, root, undefined, symbols),
      };
    }
    case "contract":
      return undefined;
  }
}

function inMessage(
  document: XmlDocument,
  offset: number,
  { operation, direction }: MessageContext,
): SamplePlace | undefined {
  const envelope = readEnvelope(document);
  const at = elementOnLine(document, offset);
  if (!operation || !at || envelope.kind !== "envelope" || at.element === envelope.root) return undefined;
  const message = { envelope, operation, direction };
  const { body } = envelope;
  const encoding = body && at.element.start >= body.start ? encodingIn(message) : undefined;
  return { ...at, symbols: operation.binding.wsdl.symbols, encoding, governing: (one) => governingIn(message, one) };
}

/** In the indentation before a tag, the cursor means that tag. */
function elementOnLine(document: XmlDocument, cursor: number): Pick<SamplePlace, "element" | "offset"> | undefined {
  const offset = cursor + (/^[ \t]*(?=<)/.exec(document.text.slice(cursor, cursor + 200))?.[0].length ?? 0);
  const element = document.problems.length === 0 ? elementAt(document, offset) : undefined;
  return element && { element, offset };
}
