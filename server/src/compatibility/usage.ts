// Which changes touch the requests that a user has written, and which of those NEW refuses.
import type { Problem } from "../base/problem";
import { rangeOf } from "../base/spans";
import { targetsOf } from "../soap/dispatch";
import { type Envelope, readEnvelope } from "../soap/envelope";
import { observeAll } from "../soap/places";
import { checkMessage } from "../soap/validate";
import { soapEndpointsOf } from "../wsdl/endpoints";
import type { BoundOperation } from "../wsdl/operations";
import { parseXml } from "../xml/parser/parse";
import { elementAt, walk, type XmlDocument, type XmlElement } from "../xml/tree";
import type { Comparison } from "./compare";
import type { Change } from "./model";

export interface Use {
  readonly touching: ReadonlySet<Change>;
  /** Why NEW refuses it, where OLD does not. */
  readonly refusal: string | undefined;
}

/** Undefined for a request to none of OLD's operations. `action` is that of its HTTP headers. */
export function useOf(text: string, action: string | undefined, { changes, namespaces }: Comparison): Use | undefined {
  const document = parseXml(text);
  const envelope = readEnvelope(document);
  if (envelope.kind !== "envelope") return undefined;
  const { versions } = namespaces;
  const [target] = targetsOf(soapEndpointsOf(versions.old.symbols), envelope, { action });
  if (!target) return undefined;
  const direction = "request";
  const known = new Set(errorsOf(checkMessage(document, { direction, target }).problems).map(({ message }) => message));
  const endpoints = soapEndpointsOf(versions.new.symbols);
  const newErrorsIn = (sent: XmlDocument): Problem[] =>
    errorsOf(checkMessage(sent, { direction, endpoints }).problems).filter(({ message }) => !known.has(message));

  // With NEW's namespaces the text is another, but its elements come in the same order.
  const moved = parseXml(namespaces.textOn("new", text));
  const [elements, movedElements] = [elementsOf(document), elementsOf(moved)];
  const faulty = new Set(
    newErrorsIn(moved).flatMap(({ span }) => {
      const element = elements[movedElements.indexOf(elementAt(moved, rangeOf(span).start) as XmlElement)];
      return element ? [element, element.parent] : [];
    }),
  );
  const hosts = hostsIn(envelope, target.operation);
  const touches = (change: Change): boolean => {
    if (!change.operations.includes(target.operation.name)) return false;
    if (!change.hosts || change.direction !== direction || change.code === "namespace-changed") return true;
    const { needs, verdict } = change;
    const has = ({ children, attributes }: XmlElement): boolean =>
      [...children, ...attributes].some(({ localName }) => localName === needs);
    return [...change.hosts].some((host) =>
      hosts
        .get(host)
        ?.some((element) => (needs === undefined || has(element)) && (verdict !== "breaking" || faulty.has(element))),
    );
  };
  return { touching: new Set(changes.filter(touches)), refusal: newErrorsIn(document)[0]?.message };
}

/** The elements of a request, by their declarations and types. */
function hostsIn(envelope: Envelope, operation: BoundOperation): Map<object, XmlElement[]> {
  const hosts = new Map<object, XmlElement[]>();
  observeAll({ envelope, operation, direction: "request" }, (element, declaration, type) => {
    for (const host of declaration ? [declaration, type] : [type])
      if (!hosts.get(host)?.push(element)) hosts.set(host, [element]);
  });
  return hosts;
}

function errorsOf(problems: readonly Problem[]): Problem[] {
  return problems.filter(({ rule }) => rule.severity === "error");
}

function elementsOf({ root }: XmlDocument): XmlElement[] {
  const all: XmlElement[] = [];
  if (root) walk(root, (element) => void all.push(element));
  return all;
}
