import type { Span } from "../../base/spans";
import { quoted } from "../../base/wording";
import { resolve } from "../../symbols/table";
import { nameKey } from "../../xml/names";
import { nameSpan } from "../../xml/spans";
import { attributeOf, type XmlAttribute, type XmlElement } from "../../xml/tree";
import { knownDatatype } from "../datatypes/builtins";
import { type Datatype, inVersion } from "../datatypes/datatype";
import { tryValue, valueKey } from "../datatypes/values";
import { attributeDeclarationOf } from "../governing";
import type { ElementDeclaration, IdentityConstraint } from "../model";
import { type NameTest, pathsOf } from "../selectors";
import { datatypeOfAttribute, type Plan } from "./plan";
import { instanceProblem } from "./rules";
import type { Run } from "./run";
import { passes, Selecting } from "./selecting";
import { spanOfValue } from "./values";

interface Assessed {
  readonly declaration: ElementDeclaration | undefined;
  readonly plan: Plan;
  readonly nil: boolean;
}

/** One value that a field picks. Without a key it is unchecked or invalid, and proves nothing. */
interface Cell {
  readonly node: XmlElement | XmlAttribute;
  readonly text: string;
  readonly key: string | undefined;
}

interface Table {
  readonly host: XmlElement;
  readonly rows: Map<string, readonly Cell[]>;
  /** Some row could not be read, so a reference may be to that. */
  partial: boolean;
}

/** xs:key, xs:unique and xs:keyref (XSD 1.0 §3.11.4). Each element's are checked once all inside it is assessed. */
export class Identities {
  readonly assessed = new Map<XmlElement, Assessed>();
  /** In the order in which their hosts end. */
  private readonly tables = new Map<IdentityConstraint, Table[]>();
  private readonly selecting = new Selecting();

  constructor(private readonly run: Run) {}

  check(host: XmlElement, constraints: readonly IdentityConstraint[]): void {
    for (const constraint of constraints) if (constraint.kind !== "keyref") this.checkKey(host, constraint);
    for (const constraint of constraints) if (constraint.kind === "keyref") this.checkReferences(host, constraint);
  }

  private checkKey(host: XmlElement, constraint: IdentityConstraint): void {
    const table: Table = { host, rows: new Map(), partial: false };
    for (const row of this.rowsOf(host, constraint)) {
      const key = keyOf(row);
      const first = key === undefined ? undefined : table.rows.get(key);
      if (key === undefined) table.partial = true;
      else if (!first) table.rows.set(key, row);
      if (!first) continue;
      const message = `${shown(row)} is already in use. The ${constraint.kind === "key" ? "key" : "constraint"} "${constraint.name.localName}" needs it to be unique within <${host.name}>.`;
      const related = [{ span: spanOf(first), message: "It is first used here." }];
      this.run.problems.push(instanceProblem("duplicate-key", spanOf(row), message, { related }));
    }
    const tables = this.tables.get(constraint);
    if (tables) tables.push(table);
    else this.tables.set(constraint, [table]);
  }

  private checkReferences(host: XmlElement, constraint: IdentityConstraint): void {
    const target = constraint.refer && resolve(constraint.refer);
    if (!target) return;
    const all = this.tables.get(target) ?? [];
    const tables = all.slice(all.findLastIndex((table) => table.host.start < host.start) + 1);
    // §3.11.5: a value that two descendants both have is ambiguous, unless the host has it itself.
    const counts = new Map<string, number>();
    for (const table of tables) {
      for (const key of table.rows.keys()) counts.set(key, table.host === host ? 1 : (counts.get(key) ?? 0) + 1);
    }
    const partial = tables.some((table) => table.partial);
    for (const row of this.rowsOf(host, constraint)) {
      const key = keyOf(row);
      if (key === undefined || partial || counts.get(key) === 1) continue;
      const message = `${shown(row)} matches ${counts.has(key) ? "more than one" : "no"} value of the key "${target.name.localName}" within <${host.name}>. Refer to one that is there${counts.has(key) ? " once" : ""}.`;
      this.run.problems.push(instanceProblem("unknown-key", spanOf(row), message));
    }
  }

  /** The selected elements' values, where every field has one. */
  private rowsOf(host: XmlElement, constraint: IdentityConstraint): Cell[][] {
    const selector = constraint.selector && pathsOf(constraint.selector);
    if (typeof selector !== "object" || constraint.fields.length === 0) return [];
    const selected = [...new Set(selector.flatMap((path) => this.selecting.elementsOn(path, host)))];
    // XSD 1.1 §3.11.4 leaves out what a wildcard skips.
    return (this.run.symbols.xsd === "1.1" ? selected.filter((element) => this.assessed.has(element)) : selected)
      .sort((a, b) => a.start - b.start)
      .map((element) => constraint.fields.map((field) => this.cellOf(element, field, constraint)))
      .filter((row): row is Cell[] => row.every((cell) => cell !== undefined));
  }

  private cellOf(element: XmlElement, field: XmlAttribute, { kind, name }: IdentityConstraint): Cell | undefined {
    const paths = pathsOf(field);
    if (typeof paths === "string") return undefined;
    const report = (at: XmlElement, defect: string): undefined => {
      const message = `The field ${quoted(field.value)} of the ${kind === "key" ? "key" : "constraint"} "${name.localName}" ${defect}`;
      this.run.problems.push(instanceProblem("invalid-key-field", nameSpan(at), message));
    };
    const cells = new Map<object, Cell | undefined>();
    for (const path of paths) {
      for (const holder of this.selecting.elementsOn(path, element)) {
        if (path.attribute) {
          this.addAttributes(holder, path.attribute, cells);
          continue;
        }
        const { declaration, plan, nil } = this.assessed.get(holder) ?? {};
        const content = plan?.content;
        if (content && content.kind !== "simple") return report(holder, "picks an element that has no simple value.");
        if (kind === "key" && declaration?.nillable) return report(holder, "picks an element that is nillable.");
        const given = holder.text === "" ? declaration?.value?.attribute : undefined;
        cells.set(holder, nil ? undefined : this.cell(holder, given, content?.datatype));
      }
    }
    if (cells.size > 1) return report(element, `picks ${cells.size} values here. Leave one.`);
    const [cell] = cells.values();
    return cell ?? (kind === "key" ? report(element, `has no value in <${element.name}>. Add one.`) : undefined);
  }

  private addAttributes(holder: XmlElement, test: NameTest, cells: Map<object, Cell | undefined>): void {
    const plan = this.assessed.get(holder)?.plan;
    for (const attribute of holder.attributes) {
      if (!passes(test, attribute)) continue;
      const { uses, wildcard } = plan?.attributes ?? {};
      // A skipped attribute is not assessed, so it has no value.
      if (wildcard?.process === "skip" && !uses?.has(nameKey(attribute))) continue;
      const declaration = plan && attributeDeclarationOf(attribute, plan.type, this.run.symbols);
      const datatype = declaration ? datatypeOfAttribute(declaration) : knownDatatype("anySimpleType");
      cells.set(attribute, this.cell(attribute, undefined, datatype));
    }
    for (const use of plan?.attributes.uses.values() ?? []) {
      const { name, value, declaration } = use;
      if (!value || !passes(test, name) || attributeOf(holder, name.localName, name.namespace)) continue;
      cells.set(use, this.cell(holder, value.attribute, datatypeOfAttribute(declaration)));
    }
  }

  /** `given` is the schema's default, where that stands for the node's value. */
  private cell(node: Cell["node"], given: XmlAttribute | undefined, datatype: Datatype | undefined): Cell {
    const source = given ?? node;
    const [text, { scope }] = "owner" in source ? [source.value, source.owner] : [source.text, source];
    const { options, symbols } = this.run;
    const value =
      datatype && !options.skipValue?.(node, text, datatype) && tryValue(inVersion(datatype, symbols.xsd), text, scope);
    if (!value) return { node, text, key: undefined };
    // In XSD 1.1 a list of one item equals that item.
    const only =
      symbols.xsd === "1.1" && value.kind === "list" && value.items.length === 1 ? value.items[0] : undefined;
    return { node, text: value.text, key: valueKey(only ?? value) };
  }
}

function keyOf(row: readonly Cell[]): string | undefined {
  return row.some(({ key }) => key === undefined) ? undefined : row.map(({ key }) => key).join("\x01");
}

function shown(row: readonly Cell[]): string {
  return `${row.length > 1 ? "The combination" : "The value"} ${row.map(({ text }) => quoted(text)).join(", ")}`;
}

function spanOf(row: readonly Cell[]): Span {
  return spanOfValue((row[0] as Cell).node);
}
