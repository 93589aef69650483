import { DOMImplementation, XMLSerializer } from "@xmldom/xmldom";
import fc from "fast-check";
import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import { exported } from "../../client/src/pages/diagram/drawing";
import { moveFor } from "../../client/src/pages/diagram/keys";
import { fitted, layOut } from "../../client/src/pages/diagram/layout";
import { diagramOf } from "../../server/src/workbench/diagram";
import { loadContract } from "../support/fixture";

const measure = (text: string) => [...text].length * 7;
const NOTHING = { whole: new Set<string>() };

/** A row is its name, or its name and the rows of its open card. Leading spaces indent it. */
function cardOf(rows, path = "/top") {
  const rowOf = (row, index: number) => {
    const [written, below] = typeof row === "string" ? [row] : row;
    const own = { kind: "element", name: written.trim(), path: `${path}/${index}`, indent: written.search(/\S/) };
    return { ...own, opens: true, card: below && cardOf(below, own.path) };
  };
  return { kind: "type", name: "card", path, rows: rows.map(rowOf) };
}

const names = (items) => items.map(({ label }) => label.name);

test("cards never overlap, links never cross, and all lies within the picture", () => {
  const name = fc.stringMatching(/^[a-z]{1,90}$/);
  const rowsTo = (depth: number) =>
    fc.array(depth === 0 ? name : fc.oneof(name, fc.tuple(name, rowsTo(depth - 1))), { maxLength: 5 });
  fc.assert(
    fc.property(rowsTo(3), rowsTo(2), (first, second) => {
      const { cards, items, width, height } = layOut([cardOf(first, "/a"), cardOf(second, "/b")], measure, NOTHING);
      const isBefore = (a, b) => a.x + a.width < b.x || a.y + a.height < b.y;
      expect(cards.every((a) => cards.every((b) => a === b || isBefore(a, b) || isBefore(b, a)))).toBe(true);
      expect(cards.every((card) => card.x + card.width < width && card.y + card.height < height)).toBe(true);
      const links = items.filter(({ opened }) => opened);
      expect(links.every((a) => links.every((b) => a.x !== b.x || a.y < b.y === a.opened.y < b.opened.y))).toBe(true);
    }),
  );
});

test("a long card shows its first rows, and those that are open or selected with the rows they belong to", () => {
  const rows = Array.from({ length: 1000 }, (_, index) => `row${index}`);
  const card = cardOf([...rows, "choice", " passed", [" open", ["inner"]], "last"]);
  const { items } = layOut([card], measure, { ...NOTHING, selected: "/top/500" });
  expect(names(items)).toEqual(["card", ...rows.slice(0, 20), "row500", "choice", "open", "inner", "Show 981 more"]);
  expect(items.slice(-4).map(({ level }) => level)).toEqual([2, 3, 4, 2]);
  expect(layOut([card], measure, { whole: new Set(["/top"]) }).items).toHaveLength(1006);
});

test("a name that has no room keeps both its ends", () => {
  expect(fitted("ShipmentDetailRequest", 77, "name", measure)).toBe("Shipm…quest");
  expect(fitted("Shipment", 56, "name", measure)).toBe("Shipment");
  expect(fitted("Shipment", -5, "name", measure)).toBe("");
});

test("arrows move within a column, into and out of cards, and open and close rows", () => {
  const { items } = layOut([cardOf([["open", ["inner"]], "closed"])], measure, NOTHING);
  const move = (from: string, key: string) => {
    const to = moveFor(key, items, items[names(items).indexOf(from)]);
    return typeof to === "object" ? to.label.name : to;
  };
  expect([move("open", "ArrowDown"), move("open", "ArrowRight"), move("open", "ArrowLeft")]).toEqual([
    "closed",
    "inner",
    "toggle",
  ]);
  expect([move("inner", "ArrowLeft"), move("closed", "ArrowRight"), move("closed", "ArrowDown")]).toEqual([
    "open",
    "toggle",
    "closed",
  ]);
  expect([move("none", "ArrowDown"), move("inner", "End"), move("inner", "x")]).toEqual(["card", "closed", undefined]);
});

test("an exported picture is well-formed, refers to nothing outside, and keeps markup as text", async () => {
  const contract = await loadContract(`
    <xs:simpleType name="Odd"><xs:restriction base="xs:string">
      <xs:enumeration value="&lt;script>alert(1)&lt;/script>"/>
      <xs:enumeration value="]]&gt;&amp;\u0001&#x202e;end"/>
    </xs:restriction></xs:simpleType>`);
  const scene = layOut(diagramOf(contract, contract.uri).cards, measure, NOTHING);
  const document = new DOMImplementation().createDocument(null, null);
  const svg = new XMLSerializer().serializeToString(
    exported(scene, "<a>.xsd", { document, measure, font: '"Segoe UI", sans-serif' }),
  );

  const tags = new Set<string>();
  const texts: string[] = [];
  const parser = new SaxesParser({ xmlns: true });
  parser.on("opentag", ({ uri, local }) => tags.add(`${uri} ${local}`));
  parser.on("text", (text) => texts.push(text));
  parser.write(svg).close();
  expect([...tags].sort()).toEqual(
    ["g", "path", "rect", "svg", "text", "title"].map((name) => `http://www.w3.org/2000/svg ${name}`),
  );
  expect(texts).toEqual(expect.arrayContaining(["<a>.xsd", "Odd", "<script>alert(1)</script>", "]]>&  end"]));
  expect(svg).not.toMatch(/var\(|url\(|href|style/);
});
