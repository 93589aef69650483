import { quoted } from "../base/wording";
import { memoised } from "../symbols/memo";
import { isNCName, splitName } from "../xml/names";
import { namespaceOf, undeclaredPrefixMessage } from "../xml/scopes";
import type { XmlAttribute } from "../xml/tree";
import { trimSpace } from "../xml/white-space";
import { schemaAround, xpathNamespaceOf } from "./syntax";

/** Undefined stands for `*`. */
export interface NameTest {
  readonly namespace: string | undefined;
  readonly localName: string | undefined;
}

export interface Path {
  /** It starts with `.//`. */
  readonly deep: boolean;
  readonly steps: readonly NameTest[];
  readonly attribute: NameTest | undefined;
}

/** The alternatives in the `xpath` of an `xs:selector` or `xs:field` (XSD 1.0 §3.11.6), or what is wrong with it. */
export const pathsOf = memoised((xpath: XmlAttribute): readonly Path[] | string => {
  const paths: Path[] = [];
  for (const alternative of xpath.value.split("|")) {
    const path = readPath(alternative, xpath);
    if (typeof path === "string") return path;
    paths.push(path);
  }
  return paths;
});

function readPath(text: string, { owner }: XmlAttribute): Path | string {
  const rest = text.replace(/^\s*\.\s*\/\//, "");
  const written = rest.split("/").map(trimSpace);
  const steps: NameTest[] = [];
  let attribute: NameTest | undefined;
  for (const step of written) {
    if (attribute) return "Nothing can follow an attribute in a path. Remove the steps after it.";
    if (step === ".") continue;
    if (step === "") return "The path has an empty step. It must be relative, and // may only stand in a leading .//.";
    const [, axis = "", test = ""] = /^(@|(?:child|attribute)\s*::)?\s*([^]*)$/.exec(step) ?? [];
    const { prefix, localName } = splitName(test);
    if ((localName !== "*" && !isNCName(localName)) || (test !== localName && !isNCName(prefix))) {
      return `${quoted(step)} is not a step that XSD allows. Use a name, *, prefix:* or a dot; there are no predicates, functions or other axes.`;
    }
    const isElement = axis === "" || axis.startsWith("child");
    const unprefixed = isElement ? xpathNamespaceOf(owner, schemaAround(owner)) : "";
    const namespace = prefix === "" ? unprefixed : namespaceOf(owner.scope, prefix);
    if (namespace === undefined) return undeclaredPrefixMessage(prefix);
    const name = {
      namespace: test === "*" ? undefined : namespace,
      localName: localName === "*" ? undefined : localName,
    };
    if (isElement) steps.push(name);
    else if (owner.localName === "field") attribute = name;
    else return "A selector picks elements, not attributes. Move the attribute to an xs:field.";
  }
  return { deep: rest !== text, steps, attribute };
}
