import { CompletionItemKind } from "vscode-languageserver";
import { characterAt } from "../../base/revisions";
import { escapeAttribute } from "../../xml/escape";
import { sameName } from "../../xml/names";
import { typeOf } from "../../xsd/derivation";
import type { AttributeDeclaration, ValueConstraint } from "../../xsd/model";
import type { InAttributeName } from "../cursor";
import { Prefixes } from "../edits/prefixes";
import { documentationFor } from "./documentation";
import type { Candidate } from "./suggestions";
import { LAST_STOP } from "./template";
import { valueCandidates } from "./values";

export interface AttributeChoice {
  readonly declaration: AttributeDeclaration;
  readonly rank: number;
  readonly required?: boolean;
  /** Whether its value can be completed. By default, where its type lists values. */
  readonly continues?: boolean;
  readonly value?: ValueConstraint | undefined;
}

/** Those that the element does not have yet, each with its quotes. */
export function attributeCandidates(cursor: InAttributeName, choices: readonly AttributeChoice[]): Candidate[] {
  const { element, own, hasValue, range } = cursor;
  const others = element.attributes.filter((attribute) => attribute !== own);
  const gap = /[\s/><]|^$/.test(characterAt(element.document, range.end)) ? "" : " ";
  return choices
    .filter(({ declaration }) => !others.some((attribute) => sameName(attribute, declaration.name)))
    .map(({ declaration, rank, required, value, continues }) => ({
      name: declaration.name.localName,
      rank,
      suggest: () => {
        const prefixes = new Prefixes(element);
        const label = prefixes.writeAttribute(declaration.name);
        const fixed = value?.kind === "fixed" ? escapeAttribute(value.attribute.value) : undefined;
        return {
          label,
          kind: CompletionItemKind.Field,
          text: hasValue ? label : `${label}="${fixed ?? LAST_STOP}"${gap}`,
          edits: prefixes.edits,
          detail: required ? "required" : undefined,
          documentation: documentationFor(declaration),
          continues:
            !hasValue && fixed === undefined && (continues ?? valueCandidates(typeOf(declaration), element).length > 0),
        };
      },
    }));
}
