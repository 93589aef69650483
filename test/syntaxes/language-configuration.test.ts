import { describe, expect, test } from "vitest";
import soap from "../../syntaxes/soap.language-configuration.json";
import xml from "../../syntaxes/xml.language-configuration.json";

describe.each(Object.entries({ xml, soap }))("%s", (_, { onEnterRules, indentationRules, wordPattern }) => {
  test.each([
    ["<a>", "</a>", "indentOutdent"],
    ['  <x:a href="b/" test="1>0">', "", "indent"],
    ["<a><b>", "", "indent"],
    ["<a/>", "", undefined],
    ["<a>text</a>", "", undefined],
    ["<!-- note -->", "", undefined],
    ['<?xml version="1.0"?>', "", undefined],
  ])("Enter between %j and %j: %s", (before, after, indent) => {
    const rule = onEnterRules.find(
      ({ beforeText, afterText = "" }) => new RegExp(beforeText).test(before) && new RegExp(afterText).test(after),
    );
    expect(rule?.action.indent).toBe(indent);
    expect(new RegExp(indentationRules.increaseIndentPattern).test(before)).toBe(indent !== undefined);
  });

  test("a prefix and a local name are a word each", () =>
    expect('<a type="tns:Año-1.b"/>'.match(new RegExp(wordPattern, "g"))).toEqual(["a", "type", "tns", "Año-1.b"]));
});
