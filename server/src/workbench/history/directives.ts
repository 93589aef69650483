// Directives that are written into a request because of its response.
import { lineEndOf, offsetAt, positionAt } from "../../base/lines";
import { Failure } from "../../base/problem";
import { type Edit, insertion } from "../../base/text-edits";
import { firstFree } from "../../features/actions/places";
import { capturesIn } from "../../features/occurrences/variables";
import type { LoginScheme } from "../../protocol";
import { plain } from "../../requests/generate";
import type { Request, RequestFile } from "../../requests/syntax/model";
import { asWord } from "../../requests/syntax/words";
import { MASK } from "../../requests/variables/secrets";
import { readEnvelope } from "../../soap/envelope";
import { inlineReferences } from "../../soap/inline";
import { deepText } from "../../xml/content";
import { parseXml } from "../../xml/parser/parse";
import { attributeOf, walk, type XmlDocument, type XmlElement } from "../../xml/tree";
import { literalOf, type NamedNode, nodeAt, Paths } from "../../xpath/paths";

/** Of a longer value, only the start is expected. */
const MOST_CHARACTERS = 120;

/** A value is expected to be as it is. An element with children, or a masked value, is expected to be there. */
export function expectationAt(response: XmlDocument, offset: number): string {
  const node = testedNodeAt(response, offset);
  const path = new Paths().shortOf(node);
  const value = node.attribute?.value ?? (node.element.children.length === 0 ? node.element.text : undefined);
  if (value === undefined || value.includes(MASK)) return `@expect xpath exists(${path})`;
  // The response is shown formatted, which may have changed white space that stands alone.
  if (value.trim() === "") return `@expect xpath ${path}/normalize-space() = ''`;
  const start = Array.from(value.slice(0, 2 * MOST_CHARACTERS))
    .slice(0, MOST_CHARACTERS)
    .join("");
  return `@expect xpath ${start === value ? `${path} = ${literalOf(value)}` : `starts-with(${path}, ${literalOf(start)})`}`;
}

/** Under the node's name, numbered where the file has that variable already. */
export function captureAt(response: XmlDocument, offset: number, file: RequestFile, request: Request): string {
  const node = testedNodeAt(response, offset);
  const path = new Paths().shortOf(node);
  const own = capturesIn(file).find(
    ({ name, xpath }) => xpath === path && request.start <= name.start && name.end <= request.end,
  );
  const taken = [...file.variables, ...capturesIn(file)].map(({ name }) => name.text);
  const name = own?.name.text ?? firstFree((node.attribute ?? node.element).localName, (one) => taken.includes(one));
  return `@capture ${name} = ${path}`;
}

export function loginDirective(scheme: LoginScheme, user: string | undefined, secret: string): string {
  const login = scheme === "bearer" ? [] : [asWord(plain(user ?? ""))];
  return ["@auth", scheme, ...login, `{{$secret ${plain(secret)}}}`].join(" ");
}

/** Expectations see a SOAP-encoded response with its references replaced, where a value stands elsewhere. */
function testedNodeAt(response: XmlDocument, offset: number): NamedNode {
  const node = nodeAt(response, offset);
  if (!node) throw new Failure("There is no element at the cursor. Put it on an element or an attribute of the body.");
  const envelope = readEnvelope(response);
  const inlined = envelope.kind === "envelope" ? inlineReferences(envelope) : undefined;
  if (inlined === undefined) return node;
  const { element, attribute } = node;
  const id = attributeOf(element, "id")?.value;
  const user =
    id === undefined ? undefined : elementsOf(response).find((one) => attributeOf(one, "href")?.value === `#${id}`);
  const words = (one: XmlElement): string => deepText(one).replace(/\s+/g, "");
  const namesakes = elementsOf(parseXml(inlined)).filter(({ localName }) => localName === (user ?? element).localName);
  const twin =
    namesakes.find((one) => words(one) === words(element)) ??
    (words(element) === "" || element.children.length > 0 ? namesakes[0] : undefined);
  if (!twin) throw new Failure("Nothing in the response refers to this element. Choose one that the answer uses.");
  return { element: twin, attribute: attribute && attributeOf(twin, attribute.localName, attribute.namespace) };
}

function elementsOf({ root }: XmlDocument): XmlElement[] {
  const elements: XmlElement[] = [];
  if (root) walk(root, (element) => void elements.push(element));
  return elements;
}

/** Writes a directive above the request's first line, unless it is there. An `@auth` replaces the request's own. */
export function withDirective(file: RequestFile, request: Request, directive: string): { edits: Edit[]; line: number } {
  const { line } = positionAt(file, (request.line ?? request.body ?? request).start);
  const start = offsetAt(file, { line, character: 0 });
  const own = request.directives.filter((one) => one.start >= request.start && one.start < start);
  if (own.some((one) => file.text.slice(one.start, one.end).trim() === directive)) return { edits: [], line };
  const replaced = directive.startsWith("@auth ") ? own.findLast(({ name }) => name === "auth") : undefined;
  if (replaced) return { edits: [{ start: replaced.start, end: replaced.end, text: directive }], line };
  return { edits: [insertion(start, `# ${directive}${lineEndOf(file.text)}`)], line: line + 1 };
}
