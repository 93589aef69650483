// Finds attributes that select one of an element's alternatives, by trying the values that its tests suggest.

import { nameKey } from "../../xml/names";
import { ROOT_SCOPE } from "../../xml/scopes";
import { attributesOf, type AttributeUse } from "../attributes";
import { ERROR_TYPE } from "../built-in-types";
import { sampleValue } from "../datatypes/sample";
import { tryValue } from "../datatypes/values";
import { typeOf, typeUsed } from "../derivation";
import type { AttributeSetting } from "../lazy-11";
import type { ElementDeclaration, TypeDefinition } from "../model";
import { type Expression, partsOf } from "../typed-xpath/syntax";
import { datatypeOfAttribute } from "../validation/plan";
import { alternativeFor, typeBy } from "./alternatives";
import { likelyTextsIn } from "./likely";
import { fits } from "./test-names";
import { testOf } from "./tests";

/** For each type. */
const MOST_TRIALS = 300;

export function fittingAlternative(
  declaration: ElementDeclaration,
  inherited: readonly AttributeSetting[],
  costOf: (type: TypeDefinition) => number,
): { type: TypeDefinition; settings: readonly AttributeSetting[] } | undefined {
  const { alternatives = [], schema } = declaration;
  const tests = alternatives.flatMap(({ node }) => testOf(node, schema)?.expression ?? []);
  const parts: Expression[] = [...tests];
  for (const part of parts) for (const inner of partsOf(part)) parts.push(inner);
  const texts = [...new Set(tests.flatMap(likelyTextsIn))];
  const types = [...new Set([...alternatives.map(({ type }) => typeUsed(type)), typeOf(declaration)])]
    .filter((type) => type !== undefined && type !== ERROR_TYPE)
    .flatMap((type) => (type ? { type, cost: costOf(type) } : []))
    .sort((a, b) => (a.cost === b.cost ? 0 : a.cost < b.cost ? -1 : 1));
  for (const { type } of types) {
    const asked = [...attributesOf(type).uses.values()].filter(({ name }) =>
      parts.some((part) => part.kind === "step" && part.axis === "attribute" && fits(part, name)),
    );
    const options = asked.map((use) => optionsFor(use, texts));
    const trials = Math.min(
      MOST_TRIALS,
      options.reduce((product, { length }) => product * length, 1),
    );
    for (let trial = 0; trial < trials; trial++) {
      let rest = trial;
      const settings = options.map((list) => {
        const setting = list[rest % list.length] as AttributeSetting;
        rest = Math.floor(rest / list.length);
        return setting;
      });
      if (selects(declaration, [...inherited, ...settings]) === type) return { type, settings };
    }
  }
  return undefined;
}

function optionsFor(
  { name, declaration, required, value }: AttributeUse,
  likely: readonly string[],
): AttributeSetting[] {
  const datatype = datatypeOfAttribute(declaration);
  const samples = [0, 1].map((ordinal) => datatype && sampleValue(datatype, { name: name.localName, ordinal }));
  const texts =
    value?.kind === "fixed"
      ? [value.attribute.value]
      : [...likely, ...samples.filter((text) => typeof text === "string")];
  const valid = texts.filter((text) => text !== "" && datatype && tryValue(datatype, text, ROOT_SCOPE));
  return [...(required ? [] : [undefined]), ...valid].map((text) => ({ name, text }));
}

/** Of two settings of one name, the later counts. */
function selects(declaration: ElementDeclaration, settings: readonly AttributeSetting[]): TypeDefinition | undefined {
  const present = settings.flatMap(({ name, text }) =>
    text === undefined ? [] : { name: { ...name, prefix: "" }, text },
  );
  const distinct = [...new Map(present.map((setting) => [nameKey(setting.name), setting])).values()];
  return typeBy(alternativeFor(declaration.node, declaration, distinct), declaration);
}
