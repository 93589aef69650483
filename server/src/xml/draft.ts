// XML that is yet to be written: it has names, and no prefixes.

import type { QName } from "./names";

// XML that is yet to be written. Drafts have names, not prefixes: the writer chooses those.

export interface ElementDraft {
  readonly kind: "element";
  readonly name: QName;
  readonly attributes: readonly AttributeDraft[];
  readonly children: readonly Draft[];
  /** Of the outermost element: prefixes that suit, by namespace. */
  readonly prefixes?: ReadonlyMap<string, string>;
}

export interface AttributeDraft {
  readonly name: QName;
  readonly value: ValueDraft;
}

/** Text, a QName that needs a prefix in scope, or a run of both, as in `tns:Item[3]`. */
export type ValueDraft = string | QName | readonly (string | QName)[];

export type Draft =
  | ElementDraft
  | { readonly kind: "text"; readonly value: ValueDraft }
  | { readonly kind: "comment"; readonly text: string }
  /** Markup that is already written, and that declares the prefixes it uses. It goes out untouched. */
  | { readonly kind: "verbatim"; readonly xml: string };

/** Attributes in no namespace may be given as a record, in which undefined ones are left out. */
export function element(
  name: QName,
  attributes: Readonly<Record<string, ValueDraft | undefined>> | readonly AttributeDraft[] = [],
  children: readonly (Draft | string | undefined)[] = [],
): ElementDraft {
  return {
    kind: "element",
    name,
    attributes: isList(attributes)
      ? attributes
      : Object.entries(attributes).flatMap(([localName, value]) =>
          value === undefined ? [] : [{ name: { namespace: "", localName }, value }],
        ),
    children: children.flatMap((child) => (typeof child === "string" ? text(child) : (child ?? []))),
  };
}

export function text(value: ValueDraft): Draft {
  return { kind: "text", value };
}

export function comment(text: string): Draft {
  return { kind: "comment", text };
}

export function verbatim(xml: string): Draft {
  return { kind: "verbatim", xml };
}

export function partsOf(value: ValueDraft): readonly (string | QName)[] {
  return isList(value) ? value : [value];
}

function isList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value);
}
