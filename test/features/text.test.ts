import { describe, expect, test } from "vitest";
import { offsetAt } from "../../server/src/base/lines";
import { rangeOf } from "../../server/src/base/spans";
import { applyEdits } from "../../server/src/base/text-edits";
import { foldingRangesOf } from "../../server/src/features/folding";
import { formattingOf } from "../../server/src/features/formatting";
import { linkedNamesAt } from "../../server/src/features/linked-editing";
import { selectionRangeAt } from "../../server/src/features/selection-ranges";
import { closingAt } from "../../server/src/features/tag-closing";
import { xmlPartAt } from "../../server/src/features/xml-parts";
import { TextFile } from "../../server/src/workspace/documents";
import { NS } from "../../server/src/xml/namespaces";

function open(marked: string, name = marked.includes("POST") ? "a.soap" : "a.xsd") {
  return { file: new TextFile(`file:///${name}`, marked.replace("$0", "")), offset: marked.indexOf("$0") };
}

describe("closing a tag", () => {
  function closed(marked: string) {
    const { file, offset } = open(marked);
    const xml = xmlPartAt(file, offset);
    const closing = xml && closingAt(xml, offset);
    return closing
      ? marked.replace("$0", () => (closing.cursor === "before" ? `$0${closing.text}` : `${closing.text}$0`))
      : marked;
  }

  test.each([
    ["<a><x:b c='>'>$0</a>", "<a><x:b c='>'>$0</x:b></a>"],
    ["<a>\n  <b>\n    <b>$0\n  </b>\n</a>", "<a>\n  <b>\n    <b>$0</b>\n  </b>\n</a>"],
    ["<a>\n  <b>\n    <c/>\n  </$0\n</a>", "<a>\n  <b>\n    <c/>\n  </b>$0\n</a>"],
    ["<a><b>text</$0></a>", "<a><b>text</b$0></a>"],
    ["<a>\n  <b c='d'/$0\n</a>", "<a>\n  <b c='d'/>$0\n</a>"],
    ["POST http://localhost\n\n<a>$0\n\n###", "POST http://localhost\n\n<a>$0</a>\n\n###"],
  ])("%j", (before, after) => expect(closed(before)).toBe(after));

  test.each([
    "<a><b>$0</b></a>",
    "<a><b/>$0</a>",
    "<a>1 >$0 0</a>",
    "<a><b c='>$0'/></a>",
    "<a><b c='http:/$0</a>",
    "<a><b/$0></a>",
    "<a><!-- <b>$0 --></a>",
    "<a><b></$0b></a>",
    "# <b>$0\nPOST http://localhost",
  ])("not in %j", (text) => expect(closed(text)).toBe(text));
});

describe("linked editing", () => {
  function linked(marked: string) {
    const { file, offset } = open(marked);
    const names = linkedNamesAt(file.xml, offset) ?? [];
    return applyEdits(
      file.text,
      names.map((name) => ({ ...rangeOf(name), text: "z" })),
    );
  }

  test.each([
    ["<a><x:b$0 c='d'></x:b></a>", "<a><z c='d'></z></a>"],
    ["<a><b></b></$0a>", "<z><b></b></z>"],
    ["<a><b$0/></a>", "<a><b/></a>"],
    ["<a>$0</a>", "<a></a>"],
    ["<a><a$0></a>", "<a><a></a>"],
  ])("%s", (before, after) => expect(linked(before)).toBe(after));
});

describe("folding", () => {
  const folds = async (text: string, limit?: number) =>
    (await foldingRangesOf(open(text).file, limit)).map(({ startLine, endLine, kind }) =>
      [startLine, endLine, kind ?? ""].join(" ").trim(),
    );
  const TEXT = "<a>\n<!-- #region -->\n<b>\n<c/>\n</b>\n<!-- #endregion -->\n<!--\nx -->\n<d>\n</d>\n</a>";

  test("elements keep their end tags in sight", async () =>
    expect(await folds(TEXT)).toEqual(["0 9", "1 5 region", "2 3", "6 7 comment"]));
  test("past a limit, the outer ones stay", async () =>
    expect(await folds("<a>\n<b>\n<c>\n\n</c>\n</b>\n<b>\n\n</b>\n</a>", 3)).toEqual(["0 8", "1 4", "6 7"]));
  test("requests and their bodies", async () =>
    expect(await folds("### one\nPOST http://localhost\n\n<a>\n<b/>\n</a>\n\n### two\nPOST http://localhost")).toEqual([
      "0 5 region",
      "3 4",
      "7 8 region",
    ]));
});

test("a selection grows from a word to the root", () => {
  const { file, offset } = open("<a>\n  <b c='x y$0y'>t</b><d/>\n</a>");
  const steps = [];
  for (let step = selectionRangeAt(file, offset); step; step = step.parent!) {
    steps.push(file.text.slice(offsetAt(file, step.range.start), offsetAt(file, step.range.end)));
  }
  expect(steps).toEqual([
    "yy",
    "x yy",
    "c='x yy'",
    "<b c='x yy'>",
    "<b c='x yy'>t</b>",
    "<b c='x yy'>t</b><d/>",
    file.text,
  ]);
});

describe("formatting", () => {
  const formatted = (text: string) => applyEdits(text, formattingOf(open(text).file));

  test("of a request file changes only its well-formed bodies", () =>
    expect(
      formatted("#  @name  a\nPOST http://localhost\n\n<a><b>{{x}}</b></a>\n###\nPOST http://localhost\n\n<a><b></a>"),
    ).toBe(
      "#  @name  a\nPOST http://localhost\n\n<a>\n  <b>{{x}}</b>\n</a>\n###\nPOST http://localhost\n\n<a><b></a>",
    ));

  test("leaves a signed envelope alone", () => {
    const signed = `<a><b/><SignatureValue xmlns="${NS.ds}">AA==</SignatureValue></a>`;
    expect(formatted(signed)).toBe(signed);
  });
});
