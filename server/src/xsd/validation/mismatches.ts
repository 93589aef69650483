import type { Problem } from "../../base/problem";
import { listOf } from "../../base/wording";
import { describeNamespace } from "../../xml/names";
import { writtenName } from "../../xml/scopes";
import { nameSpan } from "../../xml/spans";
import type { Scope, XmlElement } from "../../xml/tree";
import type { AttributeUse } from "../attributes";
import type { Expected, Missing } from "../content-model/model";
import type { Mismatch } from "../content-model/siblings";
import { describeElement, describeLeaf } from "../describe";
import type { ElementDeclaration } from "../model";
import { instanceProblem } from "./rules";

const mismatches = new WeakMap<Problem, Mismatch>();

/** For quick fixes: what was expected where a problem is about a missing, misplaced or misnamed element. */
export function mismatchOf(problem: Problem): Mismatch | undefined {
  return mismatches.get(problem);
}

const missingAttributes = new WeakMap<Problem, { element: XmlElement; use: AttributeUse }>();

export function missingAttributeOf(problem: Problem): { element: XmlElement; use: AttributeUse } | undefined {
  return missingAttributes.get(problem);
}

export function missingAttributeProblem(element: XmlElement, use: AttributeUse): Problem {
  const { localName, namespace } = use.name;
  const where = namespace === "" ? "" : ` in ${describeNamespace(namespace)}`;
  const message = `<${element.name}> needs the attribute "${localName}"${where}.`;
  const problem = instanceProblem("missing-attribute", nameSpan(element), message);
  missingAttributes.set(problem, { element, use });
  return problem;
}

export function problemOf(mismatch: Mismatch): Problem {
  const problem = putIntoWords(mismatch);
  mismatches.set(problem, mismatch);
  return problem;
}

function putIntoWords(mismatch: Mismatch): Problem {
  if (mismatch.kind === "missing") {
    const { parent, before, missing } = mismatch;
    const what = listOf(
      missing.map((one) => describeMissing(one, parent.scope, missing.length > 1)),
      "and",
    );
    const message = `<${parent.name}> is missing ${what}${before ? ` before <${before.name}>` : ""}.`;
    return instanceProblem("missing-element", nameSpan(before ?? parent), message);
  }
  const { element } = mismatch;
  const span = nameSpan(element);
  const tag = `<${element.name}>`;
  const parent = `<${element.parent?.name}>`;
  switch (mismatch.kind) {
    case "wrong-namespace": {
      const { name } = mismatch.meant;
      const written = writtenName(element.scope, name);
      const declare = name.namespace === "" ? 'Write it with xmlns="" and no prefix.' : `Declare a prefix for it.`;
      const message = `${tag} is in ${describeNamespace(element.namespace)}, but belongs in ${describeNamespace(name.namespace)}. ${written ? `Write <${written}>.` : declare}`;
      return instanceProblem("wrong-namespace", span, message, renaming(element, mismatch.meant));
    }
    case "misspelt": {
      const message = `${tag} is not allowed in ${parent}. Did you mean ${describeElement(mismatch.meant.name, element.scope)}?`;
      return instanceProblem("unexpected-element", span, message, renaming(element, mismatch.meant));
    }
    case "misplaced": {
      const message = `${tag} is out of order. Move it ${mismatch.belongs} <${mismatch.sibling.name}>.`;
      return instanceProblem("misplaced-element", span, message);
    }
    default: {
      const defect = {
        "too-many": `${parent} cannot have another ${tag} here.`,
        excluded: `${tag} cannot stand at this place in ${parent}.`,
        unexpected: `${tag} is not allowed in ${parent}.`,
      }[mismatch.kind];
      return instanceProblem(
        "unexpected-element",
        span,
        `${defect} ${describeExpected(mismatch.expected, element.scope)}`,
      );
    }
  }
}

/** A swap of the name mends only an element that has no end tag. */
export function renaming(element: XmlElement, meant: ElementDeclaration): { replacements?: string[] } {
  const written = element.contentStart === element.end && writtenName(element.scope, meant.name);
  return written ? { replacements: [written] } : {};
}

function describeMissing({ options, times, particle }: Missing, scope: Scope, inList: boolean): string {
  const names = listOf(options.map((leaf) => describeLeaf(leaf, scope)));
  if (options.length === 0) {
    const { term } = particle;
    return term.kind === "reference" ? `an element to stand for ${term.written}` : "a choice that has no options";
  }
  const count = times > 1 ? `${times} more of ` : options.length > 1 && inList ? "one of " : "";
  return `${count}${names}`;
}

function describeExpected(expected: readonly Expected[], scope: Scope): string {
  if (expected.length === 0) return "Nothing more can follow: remove it.";
  return `Expected ${listOf([...new Set(expected.map(({ leaf }) => describeLeaf(leaf, scope)))])}.`;
}
