import { Failure } from "../../base/problem";
import { quoted } from "../../base/wording";
import type { Module } from "../../symbols/model";
import { definitionOf } from "../../symbols/table";
import type { Contract } from "../../workspace/contract";
import type { Binding, PortType } from "../../wsdl/model";
import { messageUsed, operationsByName, portTypeOf } from "../../wsdl/operations";
import type { ElementDraft } from "../../xml/draft";
import { isNCName, type QName, qname } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { childNamed } from "../../xml/tree";
import { boundOperationDraft, mannerOf } from "./binding-drafts";
import { Change, isEditable } from "./change";
import { drafterFor, freeName, indexInWsdl, wsdl11, xs } from "./places";

const STRING = qname(NS.xs, "string");

/** The port type at the cursor, or that of the binding there; else the file's first, or the contract's. */
export function portTypeNear({ symbols }: Contract, uri: string, offset: number): PortType {
  const bindings = symbols.all("binding").map(({ component }) => component);
  const portTypes = symbols.all("portType").map(({ component }) => component);
  const isInFile = ({ node }: PortType | Binding): boolean => node.document.uri === uri;
  const holder = [...portTypes, ...bindings]
    .filter(isInFile)
    .find(({ node }) => node.start <= offset && offset <= node.end);
  const portType =
    (holder?.kind === "binding" ? portTypeOf(holder) : holder) ?? portTypes.find(isInFile) ?? portTypes[0];
  if (!portType) throw new Failure("The contract has no port type to add an operation to. Add one first.");
  return portType;
}

/** For a name that the user has typed. */
export function requireName(name: string): void {
  if (!isNCName(name))
    throw new Failure(`${quoted(name)} is not an XML name. Start with a letter, and leave out spaces and colons.`);
}

/** A request-response operation, with its elements and messages, and in each binding that `contracts` have for it. */
export function addOperation(portType: PortType, name: string, contracts: readonly Contract[]): Change {
  requireName(name);
  if (operationsByName(portType).has(name))
    throw new Failure(`There is already an operation "${name}". Choose another name.`);
  if (!isEditable(portType.node))
    throw new Failure("The port type is in a downloaded document. Import the contract to edit it.");

  const change = new Change();
  const bindings = namespacesInScope(portType, contracts);
  const { wsdl } = portType;
  if (wsdl.version === "2.0") {
    const draft = drafterFor(wsdl.node.namespace);
    const [input, output] = declareElements(portType, name, change).map((element) => ({ element }));
    const pattern = `${wsdl.node.namespace}/in-out`;
    return change.append(
      portType.node,
      draft("operation", { name, pattern }, [draft("input", input), draft("output", output)]),
    );
  }

  const isRpc = bindings.some((binding) => (mannerOf(binding).style ?? binding.style) === "rpc");
  const parts = isRpc
    ? ["value", "result"].map((part) => ({ name: part, type: STRING }))
    : declareElements(portType, name, change).map((element) => ({ name: "parameters", element }));
  const messages = ["Request", "Response"].map((suffix) => freeName(wsdl, "message", name + suffix));
  const messageDrafts = messages.map((message, index) =>
    wsdl11("message", { name: message }, [wsdl11("part", parts[index])]),
  );
  change.insert(wsdl.node, indexInWsdl(wsdl.node, "message"), ...messageDrafts);

  const [input, output] = messages.map((message) => ({ message: qname(wsdl.targetNamespace, message) }));
  change.append(portType.node, wsdl11("operation", { name }, [wsdl11("input", input), wsdl11("output", output)]));
  for (const binding of bindings) {
    change.append(
      binding.node,
      boundOperationDraft({ name, pattern: "request-response", faults: [] }, mannerOf(binding)),
    );
  }
  return change;
}

/** Each contract reads a shared file for itself, so components are told apart by their elements. */
function namespacesInScope({ node }: PortType, contracts: readonly Contract[]): Binding[] {
  const all = contracts.flatMap(({ symbols }) => symbols.all("binding").map(({ component }) => component));
  const own = all.filter((binding) => portTypeOf(binding)?.node === node && isEditable(binding.node));
  return [...new Map(own.map((binding) => [binding.node, binding])).values()];
}

/** The wrappers of the request and the response. */
function declareElements(portType: PortType, name: string, change: Change): QName[] {
  const { wsdl } = portType;
  const schema = schemaFor(portType);
  const names = [name, `${name}Response`].map((localName) => qname((schema ?? wsdl).targetNamespace, localName));
  const taken = names.find((candidate) => wsdl.symbols.lookup("element", candidate));
  if (taken)
    throw new Failure(`There is already an element "${taken.localName}". Choose another name for the operation.`);

  const drafts = [wrapperDraft(name, "value"), wrapperDraft(`${name}Response`, "result")];
  if (schema) {
    change.append(schema.node, ...drafts);
    return names;
  }
  const fresh = xs(
    "schema",
    { targetNamespace: wsdl.targetNamespace || undefined, elementFormDefault: "qualified" },
    drafts,
  );
  const types = childNamed(wsdl.node, wsdl.node.namespace, "types");
  if (types) change.append(types, fresh);
  else change.insert(wsdl.node, indexInWsdl(wsdl.node, "types"), drafterFor(wsdl.node.namespace)("types", {}, [fresh]));
  return names;
}

export function wrapperDraft(name: string, field: string): ElementDraft {
  return xs("element", { name }, [
    xs("complexType", {}, [xs("sequence", {}, [xs("element", { name: field, type: STRING })])]),
  ]);
}

/** Where the other operations keep their elements; else an inline schema that has a namespace. */
function schemaFor({ operations, wsdl }: PortType): Module | undefined {
  const used = operations.flatMap(({ input }) => {
    const element = messageUsed(input?.message)?.parts[0]?.element;
    return (element && definitionOf(element)?.declaration.module) ?? [];
  });
  const inline = wsdl.symbols.modules.filter(
    ({ node, targetNamespace }) => node.parent?.parent === wsdl.node && targetNamespace !== "",
  );
  return [...used, ...inline].find(({ node }) => isEditable(node));
}
