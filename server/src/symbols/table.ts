import { firstIndexWhere, NONE } from "../base/lists";
import { type QName, splitName } from "../xml/names";
import { NS } from "../xml/namespaces";
import { Signal } from "./memo";
import type { Declaration, Definition, Module, Reference, SymbolKind, Symbols, XsdVersion } from "./model";

/** All that a contract says about one kind and name. It changes when its definitions do. */
export class Slot<Kind extends SymbolKind = SymbolKind> extends Signal implements QName {
  /** The one in force comes first. */
  definitions: readonly Definition<Kind>[] = NONE;
  /** The definitions whose `parent` is this name. */
  heirs: Definition<Kind>[] | undefined;
  heirsSignal: Signal | undefined;
  referenceCount = 0;

  constructor(
    readonly table: SymbolTable,
    readonly kind: Kind,
    readonly namespace: string,
    readonly localName: string,
  ) {
    super();
  }
}

/** Names that a contract may use without loading anything: XSD's own types and the well-known vocabularies. */
export interface BuiltIns {
  lookup<Kind extends SymbolKind>(kind: Kind, name: QName): Symbols[Kind] | undefined;
  all<Kind extends SymbolKind>(kind: Kind, namespace: string): Symbols[Kind][];
}

/** The names of one contract, by kind and QName. Reading it inside `memoised` records what was read. */
export class SymbolTable {
  /** In loading order. */
  readonly modules: Module[] = [];
  /** Changes when a name comes or goes. */
  readonly names = new Signal();
  private readonly anything = new Signal();
  private readonly slots = new Map<SymbolKind, Map<string, Map<string, Slot>>>();

  constructor(
    readonly builtIns: BuiltIns,
    /** By which all its schemas are read and checked. */
    readonly xsd: XsdVersion = "1.0",
  ) {}

  lookup<Kind extends SymbolKind>(kind: Kind, name: QName): Symbols[Kind] | undefined {
    return this.definitionsOf(kind, name)[0]?.component ?? this.builtIns.lookup(kind, name);
  }

  /** The contract's own definitions of a name: more than one where it is redefined or duplicated. */
  definitionsOf<Kind extends SymbolKind>(kind: Kind, name: QName): readonly Definition<Kind>[] {
    const slot = this.existingSlot(kind, name);
    (slot?.definitions.length ? slot : this.names).read();
    return slot?.definitions ?? [];
  }

  /** Whether the contract defines the name, or refers to it. */
  mentions(kind: SymbolKind, name: QName): boolean {
    return this.existingSlot(kind, name) !== undefined;
  }

  /** The named types derived directly from a type, or the direct members of an element's substitution group. */
  heirsOf<Kind extends "type" | "element">(kind: Kind, name: QName): Symbols[Kind][] {
    const slot = this.existingSlot(kind, name);
    (slot ? (slot.heirsSignal ??= new Signal()) : this.anything).read();
    return (slot?.heirs ?? [])
      .filter((heir) => this.definitionsOf(kind, heir.name)[0] === heir)
      .sort(inLoadingOrder)
      .map(({ component }) => component);
  }

  /** The contract's own definitions that are in force, in loading order. Whoever asks depends on every edit. */
  all<Kind extends SymbolKind>(kind: Kind): Definition<Kind>[] {
    this.anything.read();
    const found: Definition<Kind>[] = [];
    for (const byName of this.slots.get(kind)?.values() ?? []) {
      for (const { definitions } of byName.values()) if (definitions[0]) found.push(definitions[0] as Definition<Kind>);
    }
    return found.sort(inLoadingOrder);
  }

  /** The local names that the contract defines. */
  namesIn(kind: SymbolKind, namespace: string): string[] {
    this.names.read();
    const slots = [...(this.slots.get(kind)?.get(namespace)?.values() ?? [])];
    return slots.flatMap(({ definitions, localName }) => (definitions.length > 0 ? localName : []));
  }

  /** The definitions in force that have a local name, in whatever namespace. */
  namesakes<Kind extends SymbolKind>(kind: Kind, localName: string): Definition<Kind>[] {
    this.names.read();
    const namespaces = [...(this.slots.get(kind)?.keys() ?? [])];
    return namespaces.flatMap((namespace) => this.definitionsOf(kind, { namespace, localName })[0] ?? []);
  }

  *declarations(): Iterable<Declaration> {
    this.anything.read();
    for (const module of this.modules) yield* module.declarations;
  }

  /** For a new reference, which holds on to the slot until its declaration is removed. */
  claim<Kind extends SymbolKind>(kind: Kind, namespace: string, localName: string): Slot<Kind> {
    const slot = this.slot(kind, namespace, localName);
    slot.referenceCount++;
    return slot;
  }

  add({ definitions }: Declaration): void {
    this.anything.change();
    for (const definition of definitions) {
      const { slot } = definition;
      const isFirst = slot.definitions.length === 0;
      if (isFirst) this.names.change();
      if (isFirst) slot.definitions = [definition];
      else (slot.definitions as Definition[]).splice(placeAfter(definition), 0, definition);
      slot.change();
      for (const parent of parentSlotsOf(definition)) {
        (parent.heirs ??= []).push(definition);
        parent.heirsSignal?.change();
      }
    }
  }

  remove({ definitions, references }: Declaration): void {
    this.anything.change();
    for (const definition of definitions) {
      const { slot } = definition;
      slot.definitions = slot.definitions.filter((other) => other !== definition);
      slot.change();
      if (slot.definitions.length === 0) this.names.change();
      this.dropIfUnused(slot);
      for (const parent of parentSlotsOf(definition)) {
        parent.heirs = parent.heirs?.filter((heir) => heir !== definition);
        parent.heirsSignal?.change();
      }
    }
    for (const { slot } of references) {
      if (!slot) continue;
      slot.referenceCount--;
      this.dropIfUnused(slot);
    }
  }

  private existingSlot<Kind extends SymbolKind>(kind: Kind, name: QName): Slot<Kind> | undefined {
    return this.slots.get(kind)?.get(name.namespace)?.get(name.localName) as Slot<Kind> | undefined;
  }

  /** For a new definition, whose declaration must be added before any other is removed. */
  slot<Kind extends SymbolKind>(kind: Kind, namespace: string, localName: string): Slot<Kind> {
    let byNamespace = this.slots.get(kind);
    if (!byNamespace) this.slots.set(kind, (byNamespace = new Map<string, Map<string, Slot>>()));
    let byName = byNamespace.get(namespace);
    if (!byName) byNamespace.set(namespace, (byName = new Map<string, Slot>()));
    let slot = byName.get(localName);
    if (!slot) byName.set(localName, (slot = new Slot(this, kind, namespace, localName)));
    return slot as Slot<Kind>;
  }

  /** Every half-typed name makes a slot, so they must go again. */
  private dropIfUnused(slot: Slot): void {
    if (slot.referenceCount > 0 || slot.definitions.length > 0) return;
    this.slots.get(slot.kind)?.get(slot.namespace)?.delete(slot.localName);
    slot.heirsSignal?.change();
  }
}

function parentSlotsOf({ parent, otherParents }: Definition): readonly Slot[] {
  if (otherParents.length === 0) return parent?.slot ? [parent.slot] : NONE;
  return [parent, ...otherParents].flatMap((reference) => reference?.slot ?? []);
}

function inLoadingOrder(a: Definition, b: Definition): number {
  const byModule = a.declaration.module.rank - b.declaration.module.rank;
  return byModule || a.nameAttribute.owner.start - b.nameAttribute.owner.start;
}

function byPrecedence(a: Definition, b: Definition): number {
  return Number(b.replaces) - Number(a.replaces) || inLoadingOrder(a, b);
}

function placeAfter(definition: Definition): number {
  return firstIndexWhere(definition.slot.definitions, (other) => byPrecedence(other, definition) > 0);
}

/** The contract's own definition that a reference leads to. Undefined for a built-in name. */
export function definitionOf<Kind extends SymbolKind>(reference: Reference<Kind>): Definition<Kind> | undefined {
  const { slot, toOriginal, declaration } = reference;
  if (!slot) return undefined;
  slot.read();
  if (!toOriginal) return slot.definitions[0];
  const own = declaration.definitions.findLast((definition) => definition.slot === slot);
  return slot.definitions[own ? placeAfter(own) : 0];
}

/** What a reference stands for, or evidently means. Where it is wrong, that is reported once, on the reference. */
export function resolve<Kind extends SymbolKind>(reference: Reference<Kind>): Symbols[Kind] | undefined {
  return resolveExactly(reference) ?? evidentMeaningOf(reference);
}

export function resolveExactly<Kind extends SymbolKind>(reference: Reference<Kind>): Symbols[Kind] | undefined {
  const { slot } = reference;
  return definitionOf(reference)?.component ?? slot?.table.builtIns.lookup(slot.kind, slot);
}

/** The one component that a name with a wrong or missing prefix can mean. */
function evidentMeaningOf<Kind extends SymbolKind>(reference: Reference<Kind>): Symbols[Kind] | undefined {
  const { to, slot, written, declaration, toOriginal, attribute } = reference;
  const { symbols } = declaration.module;
  const standard = standardNameFor(reference);
  if (standard) return symbols.builtIns.lookup(to, standard);
  if (toOriginal || (slot && isLacking(symbols, slot.namespace))) return undefined;
  const { localName } = splitName(written);
  const [only, other] = symbols.namesakes(to, localName);
  if (other) return undefined;
  // Nothing is built on itself.
  if (only && (only.declaration !== declaration || attribute.name === "type")) return only.component;
  return symbols.builtIns.lookup(to, { namespace: NS.xs, localName });
}

/** The standard's name that a generator means by one that the standard does not have. */
export function standardNameFor({ to, slot, declaration }: Reference): QName | undefined {
  if (!slot || declaration.module.node.document.root?.namespace !== NS.wsdl) return undefined;
  const { namespace, localName } = slot;
  // gSOAP and Axis describe SOAP 1.2's arrays with the names of SOAP 1.1.
  if (namespace === NS.enc && localName === (to === "type" ? "Array" : "arrayType"))
    return { namespace: NS.soapenc, localName };
  // The rest come from PHP's NuSOAP and Zend.
  if (to !== "type" || namespace !== NS.xs) return undefined;
  if (/^array$/i.test(localName)) return { namespace: NS.soapenc, localName: "Array" };
  return /^(?:struct|mixed|object)$/.test(localName) ? { namespace: NS.xs, localName: "anyType" } : undefined;
}

/** Whether a document of the namespace is missing, which may well define a name that seems to be wrong. */
function isLacking({ modules }: SymbolTable, namespace: string): boolean {
  const isPresent = modules.some(({ targetNamespace }) => targetNamespace === namespace);
  return modules.some(({ links, targetNamespace }) =>
    links.some((link) => {
      const isOwn = link.kind !== "import" && link.kind !== "wsdl-import";
      const wanted = isOwn ? targetNamespace : (link.namespace?.value.trim() ?? "");
      return wanted === namespace && !link.target && (link.location !== undefined || !isPresent);
    }),
  );
}
