import fc from "fast-check";
import { expect, test } from "vitest";
import { qname } from "../../server/src/xml/names";
import { ambiguitiesOf } from "../../server/src/xsd/checks/ambiguity";
import { ContentModel, contentModelOf } from "../../server/src/xsd/content-model/model";
import { Siblings } from "../../server/src/xsd/content-model/siblings";
import { expectedAt } from "../support/expected";
import { ANY_LAX } from "../../server/src/xsd/wildcards";
import { choice, element, loadSchema, rootOf, sequence, type } from "./schemas";

const NAMES = ["a", "b", "c"];
const declaration = (name: string) => ({ kind: "element", name: qname("", name), global: false, abstract: false });

function particles(counts: number[][]) {
  const counted = (term) =>
    fc.tuple(fc.constantFrom(...counts), term).map(([[min, max], term]) => ({ min, max, term }));
  const leaf = fc.oneof(
    { weight: 9, arbitrary: fc.constantFrom(...NAMES).map(declaration) },
    { weight: 1, arbitrary: fc.constant(ANY_LAX) },
  );
  const nested = (depth: number) => {
    if (depth === 0) return counted(leaf);
    const inner = fc.array(nested(depth - 1), { minLength: 1, maxLength: 3 });
    const group = fc.record({ kind: fc.constantFrom("sequence", "sequence", "choice", "all"), particles: inner });
    return counted(fc.oneof(leaf, group, group));
  };
  return nested(3);
}

const PLAIN = [
  [1, 1],
  [1, 1],
  [0, 1],
  [0, Infinity],
  [1, Infinity],
];
const models = particles([...PLAIN, [0, 0], [2, 2], [2, 3], [0, 2], [3, 5], [2, Infinity]]);
const words = fc.array(fc.constantFrom(...NAMES), { maxLength: 8 });

/** The reference: every offset at which a particle can end, by trying everything. */
function endsOf({ min, max, term }, word: string[], starts: number[]): number[] {
  const ends = new Set(min === 0 ? starts : []);
  let current = starts;
  for (let round = 1; round <= Math.min(max, min + word.length) && current.length > 0; round++) {
    current = [...new Set(endsOfTerm(term, word, current))];
    if (round >= min) for (const end of current) ends.add(end);
  }
  return [...ends];
}

function endsOfTerm(term, word: string[], starts: number[]): number[] {
  if (!term.particles) {
    return starts
      .filter((at) => at < word.length && (term === ANY_LAX || term.name.localName === word[at]))
      .map((at) => at + 1);
  }
  const parts = term.particles.filter(({ max }) => max > 0);
  if (term.kind === "sequence") return parts.reduce((from, part) => endsOf(part, word, from), starts);
  if (term.kind === "choice") return parts.flatMap((part) => endsOf(part, word, starts));
  if (parts.length === 0) return starts;
  return parts.flatMap((part, index) =>
    endsOfTerm({ kind: "all", particles: parts.toSpliced(index, 1) }, word, endsOf(part, word, starts)),
  );
}

function stateAfter(model: ContentModel, word: string[]) {
  return word.reduce((state, name) => state && model.step(state, qname("", name))?.state, model.start);
}

test("a content model accepts what a naive matcher does", () => {
  let accepted = 0;
  const property = fc.property(models, fc.array(words, { minLength: 10, maxLength: 10 }), (particle, all) => {
    const model = new ContentModel(particle);
    for (const word of all) {
      const state = stateAfter(model, word);
      const expected = endsOf(particle, word, [0]).includes(word.length);
      expect(state !== undefined && model.canEnd(state), word.join("")).toBe(expected);
      if (expected) accepted++;
    }
  });
  fc.assert(property, { numRuns: 600 });
  expect(accepted).toBeGreaterThan(500);
});

test("what is expected is what a step takes, and children have a mismatch just when they do not match", () => {
  const property = fc.property(models, words, (particle, word) => {
    const model = new ContentModel(particle);
    const state = stateAfter(model, word);
    for (const name of state ? NAMES : []) {
      const isOffered = model
        .expected(state)
        .some(({ leaf }) => leaf.kind === "wildcard" || leaf.name.localName === name);
      expect(isOffered).toBe(model.step(state, qname("", name)) !== undefined);
    }
    const mismatches = [];
    const siblings = new Siblings(model, rootOf(`<r>${word.map((name) => `<${name}/>`).join("")}</r>`), (found) =>
      mismatches.push(found),
    );
    word.forEach(() => siblings.next());
    siblings.finish();
    expect(mismatches.length === 0).toBe(state !== undefined && model.canEnd(state));
  });
  fc.assert(property, { numRuns: 1000 });
});

test("a model is ambiguous just when some child can match two particles", () => {
  const property = fc.property(particles(PLAIN), (particle) => {
    fc.pre(!JSON.stringify(particle).includes('"all"'));
    const model = new ContentModel(particle);
    const states = new Set([model.start]);
    let ambiguous = false;
    for (const state of states) {
      for (const name of ambiguous ? [] : NAMES) {
        const next = model.step(state, qname("", name))?.state;
        if (next) states.add(next);
        ambiguous ||= new Set(next?.positions.map(({ node }) => node)).size > 1;
      }
    }
    expect(ambiguitiesOf(model.root, undefined).length > 0).toBe(ambiguous);
  });
  fc.assert(property, { numRuns: 500 });
});

test("completion learns what may come at a place, and what is required", async () => {
  const members = element("head", 'abstract="true"') + element("member", 'substitutionGroup="head"');
  const content = sequence(
    element("a"),
    element("b", 'minOccurs="0"'),
    choice(element("c"), '<xs:element ref="head"/>'),
    element("d"),
  );
  const { symbols } = await loadSchema(members + type("T", content));
  const model = contentModelOf(symbols.lookup("type", qname("", "T"))!)!;
  const offered = (xml: string, index: number) =>
    expectedAt(model, rootOf(xml), index).map(
      ({ leaf, required }) => `${leaf["name"].localName}${required ? "!" : ""}`,
    );
  expect(offered("<r><a/></r>", 0)).toEqual(["a!"]);
  expect(offered("<r><a/></r>", 1)).toEqual(["b", "c!", "member!"]);
  expect(offered("<r><stranger/><member/></r>", 2)).toEqual(["d!"]);
});
