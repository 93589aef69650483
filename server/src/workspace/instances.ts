// Validates XML files that are neither contracts nor envelopes.

import { type Problem, unlessFailure } from "../base/problem";
import type { Span } from "../base/spans";
import type { SymbolTable } from "../symbols/table";
import { describeNamespace } from "../xml/names";
import { NS } from "../xml/namespaces";
import { nameSpan, tokenSpans, valueSpan } from "../xml/spans";
import { elementAt, walk, type XmlElement } from "../xml/tree";
import { trimSpace } from "../xml/white-space";
import { validateElement } from "../xsd/validate";
import { builtInSymbols } from "./built-ins";
import { checkContract } from "./check-contract";
import { whyNotAContract } from "./checks/documents";
import { bringUpToDate, type Contract, linkContract } from "./contract";
import type { TextFile } from "./documents";
import { type Fetching, isLacking, type Locator } from "./locate";
import { moduleNodesOf, ownNamespaceOf } from "./modules";
import { workspaceProblem } from "./rules";
import { fileNameOf } from "./uris";
import type { Workspace } from "./workspace";
import { loadVersioned } from "./xsd-version";

/** A pair of `xsi:schemaLocation`, or an `xsi:noNamespaceSchemaLocation`. */
interface Hint {
  readonly namespace: string;
  readonly location: string | undefined;
  readonly span: Span;
}

/** What an XML document's `xsi` attributes say that it is to be checked by. */
export interface InstanceSchemas {
  /** Undefined where no hint leads to a schema. */
  readonly symbols: SymbolTable | undefined;
  /** Undefined too where all the schemas are built in. */
  readonly contract: Contract | undefined;
  /** The hints that lead to no schema. */
  readonly misses: readonly (Hint & Miss)[];
}

const NO_SCHEMAS: InstanceSchemas = { symbols: undefined, contract: undefined, misses: [] };
const NOT_VALIDATED = "Until then the file is not validated, unless you pass --schema.";

/** All that is wrong with an XML document and with the schemas that it names. */
export async function checkInstance(workspace: Workspace, file: TextFile, fetching?: Fetching): Promise<Problem[]> {
  const { symbols, contract, misses } = await schemasOfInstance(workspace, file, fetching);
  const { root, problems: syntax } = file.xml;
  const isOnCommandLine = file.languageId === undefined;
  const isRootLost = misses.some(({ namespace }) => namespace === root?.namespace);
  const unchecked: Problem[] = [];
  if (root && !symbols && syntax.length === 0 && isOnCommandLine && !isRootLost) {
    const message =
      misses.length === 0
        ? "This file names no schema, so only its syntax was checked. Add xsi:schemaLocation, or pass --schema."
        : "No schema was found for this file, so only its syntax was checked. Correct its hint, or pass --schema.";
    unchecked.push(workspaceProblem("no-schema", nameSpan(root), message));
  }
  // While a document is ill-formed, its tree is a guess.
  const found = root && symbols && syntax.length === 0 ? validateElement(root, undefined, symbols) : [];

  // Where an element is undeclared because its schema is missing, the hint is what is wrong.
  const needed = new Set([root?.namespace]);
  const invalid = found.filter(({ rule, span }) => {
    const element = rule.code === "undeclared-element" ? elementAt(file.xml, span.anchor.start) : undefined;
    const follows = misses.some(({ namespace }) => namespace === element?.namespace);
    if (follows) needed.add(element?.namespace);
    return !follows;
  });
  // The editor shows every pom.xml to the server. A schema on the web is then another extension's business.
  const hints = misses
    .filter(({ code }) => code !== "import-not-downloaded" || file.languageId !== "xml")
    .map(({ namespace, code, span, message }) =>
      workspaceProblem(
        needed.has(namespace) ? code : "schema-hint",
        span,
        isOnCommandLine && !symbols && needed.has(namespace) ? `${message} ${NOT_VALIDATED}` : message,
      ),
    );
  return [
    ...file.encodingProblems,
    ...syntax,
    ...unchecked,
    ...hints,
    ...invalid,
    ...(contract ? checkContract(contract) : []),
  ];
}

/** A schema that the user names comes first, so that hints count only for the namespaces that it lacks. */
export async function schemasOfInstance(
  workspace: Workspace,
  file: TextFile,
  fetching?: Fetching,
): Promise<InstanceSchemas> {
  const given = await workspace.namedSchemaFor(file.uri, fetching);
  if (!given && workspace.settings.leavesHints && file.languageId === "xml") return NO_SCHEMAS;
  const { root } = file.xml;
  const hints = root && file.text.includes(NS.xsi) ? hintsIn(root) : [];
  const locator = await workspace.locatorFor(file.uri, fetching);
  const roots = new Set<TextFile>(given?.graph.roots);
  const misses: (Hint & Miss)[] = [];
  let contract = given;
  let isBuiltIn = false;
  let isRootLost = false;
  for (const hint of hints) {
    // XSD 1.0 §4.3.2 lets a processor keep to the schema that it already has for a namespace.
    if (hint.location && contract?.symbols.modules.some((module) => module.targetNamespace === hint.namespace))
      continue;
    const isForRoot = hint.namespace === root?.namespace;
    const found = await follow(hint, file, locator);
    if (found === "built-in") {
      isBuiltIn ||= isForRoot;
    } else if ("code" in found) {
      misses.push({ ...hint, ...found });
      isRootLost ||= isForRoot;
    } else if (!roots.has(found)) {
      roots.add(found);
      contract =
        roots.size === 1 ? await workspace.contract(found.uri, fetching) : await join([...roots], workspace, locator);
    }
  }
  return {
    symbols: isRootLost && !given ? undefined : (contract?.symbols ?? (isBuiltIn ? builtInSymbols : undefined)),
    contract,
    misses,
  };
}

/** For what helps with writing: a schema that cannot be read has its diagnostic, and counts as none. */
export async function knownSchemasOf(workspace: Workspace, file: TextFile): Promise<InstanceSchemas> {
  return (await schemasOfInstance(workspace, file).catch(unlessFailure)) ?? NO_SCHEMAS;
}

/** Each once, in document order. */
function hintsIn(root: XmlElement): Hint[] {
  const hints = new Map<string, Hint>();
  const add = (hint: Hint): void => {
    const key = `${hint.namespace} ${hint.location}`;
    if (!hints.has(key)) hints.set(key, hint);
  };
  walk(root, ({ attributes }) => {
    for (const attribute of attributes) {
      if (attribute.namespace !== NS.xsi) continue;
      if (attribute.localName === "noNamespaceSchemaLocation") {
        add({ namespace: "", location: trimSpace(attribute.value), span: valueSpan(attribute) });
      }
      const tokens = attribute.localName === "schemaLocation" ? tokenSpans(attribute) : [];
      for (const [index, { token, span }] of tokens.entries()) {
        const location = tokens[index + 1];
        if (index % 2 === 0) add({ namespace: token, location: location?.token, span: location?.span ?? span });
      }
    }
  });
  return [...hints.values()];
}

interface Miss {
  readonly code: "import-not-found" | "import-not-downloaded" | "not-a-contract";
  readonly message: string;
}

async function follow(
  { namespace, location }: Hint,
  from: TextFile,
  locator: Locator,
): Promise<TextFile | Miss | "built-in"> {
  const outcome = await locator.locate(location, namespace || undefined, from);
  switch (outcome.kind) {
    case "built-in":
      return "built-in";
    case "failed":
      return { code: "import-not-found", message: outcome.message };
    case "download-failed":
      return { code: "import-not-downloaded", message: outcome.message };
    case "namespace-only":
      return {
        code: "import-not-found",
        message: "xsi:schemaLocation takes pairs. Write a namespace, a space and a location.",
      };
    case "not-downloaded":
      return {
        code: "import-not-downloaded",
        message: `${outcome.url} has not been downloaded. Download it (--download), or map it in a catalog.`,
      };
  }
  const { xml, uri } = outcome.file;
  const [module, ...inline] = moduleNodesOf(xml);
  if (!module) return { code: "not-a-contract", message: `"${fileNameOf(uri)}" ${whyNotAContract(xml)}` };
  if ([module, ...inline].some((node) => ownNamespaceOf(node) === namespace)) return outcome.file;
  const actual = ownNamespaceOf(module);
  const advice =
    actual === "" ? "Use xsi:noNamespaceSchemaLocation." : `Write xsi:schemaLocation="${actual} ${location}".`;
  return {
    code: "import-not-found",
    message: `"${fileNameOf(uri)}" is for ${describeNamespace(actual)}, not for ${describeNamespace(namespace)}. ${advice}`,
  };
}

/** By their last root. */
const joined = new WeakMap<TextFile, Contract>();

/** One contract of several roots, which is kept for as long as its files are. */
async function join(roots: readonly TextFile[], workspace: Workspace, locator: Locator): Promise<Contract> {
  const last = roots.at(-1) as TextFile;
  const known = joined.get(last);
  const isSame =
    known?.graph.roots.length === roots.length && known.graph.roots.every((root, index) => root === roots[index]);
  const choice = await workspace.xsdChoiceFor((roots[0] as TextFile).uri);
  if (isSame && known.choice === choice && bringUpToDate(known, workspace.documents)) return known;
  const contract = await loadVersioned(roots, locator, choice, (graph) => linkContract(graph, choice));
  const isWhole = [...contract.graph.outcomes.values()].every((outcome) => !isLacking(outcome));
  if (isWhole) joined.set(last, contract);
  return contract;
}
