import { memoised } from "../../symbols/memo";
import type { XsdVersion } from "../../symbols/model";
import type { QName } from "../../xml/names";
import { contentOf } from "../content";
import type { ElementDeclaration, Particle, TypeDefinition, Wildcard } from "../model";
import type { OpenContent } from "../open-content";
import { allowsName } from "../wildcards";
import { keyOf, merged, outlookFrom, type Position, type Skipped, startOf } from "./positions";
import { inContentOf, type Leaf, leafFor, leavesOf, type ModelNode, namesIn, treeOf, UNKNOWN } from "./tree";

export type { Leaf } from "./tree";

/** Groups that use each other twice double at each level. Past this many particles a model is not used. */
export const MOST_PARTICLES = 500_000;

/** States are remembered, with their steps, up to this many. Only large counts make more. */
const MOST_STATES = 4_000;

/** What may follow some children. It holds every reading of them, so ambiguous models work too. */
export interface State {
  readonly positions: readonly Position[];
  /** By local name. */
  readonly steps: Map<string, Step> | undefined;
  canEnd: boolean | undefined;
}

export interface Step {
  readonly namespace: string;
  /** Where both a declaration and a wildcard match, the declaration. */
  readonly leaf: Leaf;
  readonly state: State;
}

export interface Expected {
  /** Never an abstract element: the members of its group stand in its place. */
  readonly leaf: Leaf;
  readonly particle: Particle;
  /** The content cannot end without it, or without one of its alternatives. */
  readonly required: boolean;
}

/** A required particle that is not there: an element, a wildcard or a choice. */
export interface Missing {
  readonly particle: Particle;
  /** What it can start with. */
  readonly options: readonly Leaf[];
  readonly times: number;
}

/** Undefined where the type holds no elements, or its content cannot be known. */
export const contentModelOf = memoised((type: TypeDefinition): ContentModel | undefined => {
  const content = contentOf(type);
  const xsd = type.kind === "builtInType" ? "1.0" : type.schema.xsd;
  const model = content?.kind === "elements" ? new ContentModel(content.particle, xsd, content.open) : undefined;
  return model && model.root.size <= MOST_PARTICLES ? model : undefined;
});

/** An automaton that is built as it is used. It counts occurrences and does not unroll them. */
export class ContentModel {
  readonly root: ModelNode;
  readonly start: State;
  readonly open: OpenContent | undefined;
  /** After the first element of open content that is a suffix. */
  private readonly inSuffix: State | undefined;
  private readonly states = new Map<string, State>();
  private declared: readonly ElementDeclaration[] | undefined;

  constructor(
    particle: Particle,
    private readonly xsd: XsdVersion = "1.0",
    open?: OpenContent,
  ) {
    this.root = treeOf({ node: undefined, min: 1, max: 1, term: { kind: "sequence", particles: [particle] } }, xsd);
    this.start = this.stateOf([startOf(this.root)]);
    this.open = open && { ...open, wildcard: inContentOf(open.wildcard, () => namesIn(particle)) };
    if (open?.mode === "suffix")
      this.inSuffix = { positions: [{ ...startOf(this.root), at: 1 }], steps: new Map(), canEnd: true };
  }

  /** Undefined where no element of this name may come next. */
  step(state: State, name: QName): Step | undefined {
    const known = state.steps?.get(name.localName);
    if (known?.namespace === name.namespace) return known;
    const wanted = (node: ModelNode): boolean => leafFor(node, name) !== undefined;
    const positions: Position[] = [];
    for (const from of state.positions)
      for (const { to } of outlookFrom(from, wanted, false, name.localName).moves) positions.push(to);
    const step = this.stepTo(positions, name) ?? this.openStep(state, name);
    if (step?.state.steps && state.steps && state.steps.size < MOST_STATES) state.steps.set(name.localName, step);
    return step;
  }

  canEnd(state: State): boolean {
    return (state.canEnd ??= state.positions.some((from) => !outlookFrom(from, () => false, false, "").rest));
  }

  /** What may come next, in the schema's order from here on. */
  expected(state: State): Expected[] {
    const required = new Set(this.missing(state).flatMap(({ options }) => options));
    const found = new Map<Leaf, Expected>();
    for (const from of state.positions) {
      for (const { to } of outlookFrom(from, () => true).moves) {
        for (const leaf of optionsOf(to.node)) {
          if (!found.has(leaf)) found.set(leaf, { leaf, particle: to.node.particle, required: required.has(leaf) });
        }
      }
    }
    const open = this.openAt(state);
    if (open)
      found.set(open, {
        leaf: open,
        particle: { node: open.node, min: 0, max: Infinity, term: open },
        required: false,
      });
    return [...found.values()];
  }

  /** The same without the cost of finding what is required, and with abstract elements. */
  next(state: State): Leaf[] {
    const nodes = state.positions.flatMap((from) => outlookFrom(from, () => true).moves.map(({ to }) => to.node));
    const leaves = nodes.flatMap(({ term, elements }): readonly Leaf[] =>
      term.kind === "wildcard" ? [term] : elements,
    );
    return [...new Set(leaves), ...[this.openAt(state) ?? []].flat()];
  }

  /** The least that must be added before the content can end. */
  missing(state: State): Missing[] {
    if (this.canEnd(state)) return [];
    const rests = state.positions.map((from) => outlookFrom(from, () => false, true).rest);
    return missingIn(rests.reduce((a, b) => ((b?.count ?? 0) < (a?.count ?? 0) ? b : a)));
  }

  /** The step to a name that may come only after something that is missing. Wildcards are not reached so. */
  leap(state: State, name: QName): { step: Step; missing: Missing[] } | undefined {
    const wanted = (node: ModelNode): boolean => leafFor(node, name)?.kind === "element";
    const [best] = state.positions
      .flatMap((from) => outlookFrom(from, wanted, true).moves)
      .sort((a, b) => (a.skipped?.count ?? 0) - (b.skipped?.count ?? 0));
    const step = best && this.stepTo([best.to], name);
    return step && { step, missing: missingIn(best.skipped) };
  }

  /** Every element that the model allows anywhere, in the order written. */
  get elements(): readonly ElementDeclaration[] {
    return (this.declared ??= [...new Set(leavesOf(this.root).flatMap(({ elements }) => elements))]);
  }

  private openAt(state: State): Wildcard | undefined {
    return this.open && (this.open.mode === "interleave" || this.canEnd(state)) ? this.open.wildcard : undefined;
  }

  /** XSD 1.1 §3.4.4.3: open content takes only what no particle takes. */
  private openStep(state: State, name: QName): Step | undefined {
    const leaf = this.openAt(state);
    return leaf && allowsName(leaf, name)
      ? { namespace: name.namespace, leaf, state: this.inSuffix ?? state }
      : undefined;
  }

  private stepTo(reached: Position[], name: QName): Step | undefined {
    const chosen = reached.find(({ node }) => node.term.kind === "element") ?? reached[0];
    // XSD 1.1 §3.8.4.2: where a declaration and a wildcard compete, only the declaration counts.
    const isDecided = this.xsd === "1.1" && chosen?.node.term.kind === "element";
    const positions = isDecided
      ? reached.filter(({ node }) => node.term.kind === "element" || node.term === UNKNOWN)
      : reached;
    const leaf = chosen && leafFor(chosen.node, name);
    if (!leaf) return undefined;
    const namespace = leaf.kind === "element" ? leaf.name.namespace : name.namespace;
    return { namespace, leaf, state: this.stateOf(positions.length > 1 ? merged(positions) : positions) };
  }

  private stateOf(positions: readonly Position[]): State {
    // Once the table is full, states in the midst of a long count are not worth a key.
    const full = this.states.size >= MOST_STATES;
    if (full && positions.some(({ min, max }) => min > 0 || (max > 0 && max < Infinity))) {
      return { positions, steps: undefined, canEnd: undefined };
    }
    const key = positions.map(keyOf).join("|");
    let state = this.states.get(key);
    if (state) return state;
    state = { positions, steps: full ? undefined : new Map(), canEnd: undefined };
    if (!full) this.states.set(key, state);
    return state;
  }
}

function optionsOf({ term, elements }: ModelNode): Leaf[] {
  if (term.kind === "wildcard") return term === UNKNOWN ? [] : [term];
  return elements.filter((element) => !element.abstract);
}

function missingIn(last: Skipped | undefined): Missing[] {
  const pending: { node: ModelNode; times: number }[] = [];
  for (let skipped = last; skipped; skipped = skipped.before) pending.push(skipped);
  const missing: Missing[] = [];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, times } = next;
    if (node.term.kind === "sequence" || node.term.kind === "all") {
      for (const child of node.children.toReversed())
        if (child.min > 0) pending.push({ node: child, times: child.min });
    } else {
      missing.push({ particle: node.particle, options: [...new Set(leavesOf(node, true).flatMap(optionsOf))], times });
    }
  }
  return missing;
}
