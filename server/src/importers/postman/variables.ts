// Postman's variables in one file of the import.

import { quoted } from "../../base/wording";
import type { FileDraft } from "../drafts";
import type { Output } from "../output";
import { isSecretName } from "../secrets";
import { fitsVariable, literal, variableName } from "../templates";
import type { Json } from "./model";

const DYNAMIC = new Map(
  Object.entries({
    $guid: "$uuid",
    $randomUUID: "$uuid",
    $timestamp: "$timestamp",
    $isoTimestamp: "$isoTimestamp",
    $randomInt: "$randomInt 0 1001",
    $randomEmail: "$random.email",
    $randomExampleEmail: "$random.email",
    $randomAlphaNumeric: "$random.alphabetic(1)",
  }),
);
const DEEPEST = 5;

/** `inlined` has the values that hold markup, such as an envelope's start. A variable of ours would escape them. */
export function templateOf(text: string, inlined: ReadonlyMap<string, string>, file?: FileDraft, depth = 0): string {
  return text.replace(/\{\{([^{}\r\n]+)\}\}|[^{]+|\{/g, (found, name?: string) => {
    if (name === undefined) return literal(found);
    const value = inlined.get(name);
    if (value !== undefined && depth < DEEPEST && value.length * (depth + 1) < 1e6)
      return templateOf(value, inlined, file, depth + 1);
    if (!name.startsWith("$")) return `{{${variableName(name)}}}`;
    if (DYNAMIC.has(name)) return `{{${DYNAMIC.get(name)}}}`;
    file?.todo(
      `Castile has no ${literal(quoted(name))}, so random letters stand in its place. Write a value if that matters.`,
    );
    return "{{$random.alphabetic(8)}}";
  });
}

/** Fills `values` with those of a list that can be variables, and `inlined` with the rest. */
export function readVariables(
  list: Json,
  output: Output,
  values: Map<string, string>,
  inlined?: Map<string, string>,
): void {
  for (const { key, value } of list.pairs) if (!fitsVariable(value) && !isSecretName(key)) inlined?.set(key, value);
  for (const { key, value, entry } of list.pairs.filter((pair) => !inlined?.has(pair.key))) {
    const template = templateOf(value, inlined ?? new Map());
    const isSecret = isSecretName(key) || entry.at("type").text === "secret";
    values.set(
      variableName(key),
      isSecret ? output.secrets.hide(template, key) : output.secrets.hideInAddress(template),
    );
  }
}
