import fc from "fast-check";
import { expect, test } from "vitest";
import { qname } from "../../server/src/xml/names";
import { contentModelOf } from "../../server/src/xsd/content-model/model";
import { keyOf, outlookFrom } from "../../server/src/xsd/content-model/positions";
import { leafFor } from "../../server/src/xsd/content-model/tree";
import { times } from "../support/extremes";
import {
  all,
  attribute,
  choice,
  derived,
  element,
  expectShown,
  loadSchema,
  root,
  schemaProblems,
  sequence,
  type,
  validate,
  shown,
} from "./schemas";

// Past 200 levels, and past 32 particles or members, the engine takes other ways to the same results.

test("attributes are inherited, replaced and prohibited through 300 levels of types and groups", async () => {
  const groups = times(
    300,
    (index) =>
      `<xs:attributeGroup name="G${index}">${attribute(`g${index}`)}<xs:attributeGroup ref="G${index + 1}"/></xs:attributeGroup>`,
  );
  const declarations = `${groups}<xs:attributeGroup name="G300">${attribute("needed", 'use="required"')}</xs:attributeGroup>
    ${times(300, (index) => derived(`T${index}`, "extension", `T${index + 1}`, attribute(`t${index}`)))}
    ${type("T300", '<xs:attributeGroup ref="G0"/>')}
    ${derived("R", "restriction", "T0", attribute("t7", 'use="prohibited"') + attribute("g9", 'type="xs:int"'))}
    ${element("r", 'type="R"')}`;
  expectShown(shown(await validate(declarations, '<r t0="" t299="" g0="" g299="" t7="" g9="x"/>')), [
    "missing-attribute «r» needed",
    "unexpected-attribute «t7»",
    "invalid-value «x»",
  ]);
});

test("each member of a long circle is reported, and none that only leads to it", async () => {
  const circle = times(500, (index) => element(`e${index}`, `substitutionGroup="e${(index + 1) % 500}"`));
  const problems = await schemaProblems(
    element("before", 'substitutionGroup="e3"') + circle + element("after", 'substitutionGroup="before"'),
  );
  expect(problems.map((problem) => /^circular-definition .*"(\w+)"/.exec(problem)?.[1])).toEqual(
    times(500, (index) => `e${index}`).split("\n"),
  );
});

test("the one ambiguity among many recurring names is found", async () => {
  const optional = times(40, (index) => element(`n${index}`, 'minOccurs="0"'));
  expectShown(await schemaProblems(root(sequence(optional, element("a"), optional, element("n7")))), [
    "ambiguous-content «n7»",
  ]);
});

test.each([
  ["sequence", sequence, "<n3/><n20/><n39/>", []],
  ["sequence", sequence, "<n3/><n39/>", ["missing-element"]],
  ["sequence", sequence, "<n3/>", ["missing-element"]],
  ["all", all, "<n39/><n20/><n3/>", []],
  ["all", all, "<n39/><n3/>", ["missing-element"]],
  ["all", all, "<n20/><n3/><n3/>", ["unexpected-element"]],
  ["choice", choice, "<n39/>", []],
  ["choice", choice, "<n3/><n39/>", ["unexpected-element"]],
])("a wide %s with one required element: case %#", async (_, compositor, content, codes) => {
  const particles = times(40, (index) => element(`n${index}`, index === 20 ? "" : 'minOccurs="0"'));
  const problems = await validate(root(compositor(particles)), `<r>${content}</r>`);
  expect(problems.map(({ rule }) => rule.code)).toEqual(codes);
});

test("the index of a wide group finds the moves that looking at each child does", () => {
  const name = fc.nat(9).map((index) => `n${index}`);
  const occurs = fc.constantFrom(...Array(6).fill('minOccurs="0"'), 'minOccurs="0" maxOccurs="2"', "");
  const leaf = fc.tuple(name, occurs).map(([written, counts]) => element(written, counts));
  const particle = fc.oneof(
    { weight: 12, arbitrary: leaf },
    { weight: 1, arbitrary: leaf.map((inner) => sequence(inner)) },
    { weight: 1, arbitrary: fc.constant('<xs:any minOccurs="0"/>') },
  );
  const particles = fc.array(particle, { minLength: 33, maxLength: 40 });
  return fc.assert(
    fc.asyncProperty(
      fc.constantFrom(sequence, choice, all),
      particles,
      fc.array(name, { maxLength: 3 }),
      async (compositor, inner, names) => {
        const { symbols } = await loadSchema(type("T", compositor(...inner)));
        let { positions } = contentModelOf(symbols.lookup("type", qname("", "T"))!)!.start;
        for (const localName of [...names, ""]) {
          const wanted = (node) => leafFor(node, qname("", localName)) !== undefined;
          positions = positions.slice(0, 3).flatMap((from) => {
            const [indexed, plain] = [outlookFrom(from, wanted, false, localName), outlookFrom(from, wanted)];
            expect(indexed.moves.map(({ to }) => keyOf(to))).toEqual(plain.moves.map(({ to }) => keyOf(to)));
            expect(!indexed.rest).toBe(!plain.rest);
            return plain.moves.map(({ to }) => to);
          });
        }
      },
    ),
  );
});
