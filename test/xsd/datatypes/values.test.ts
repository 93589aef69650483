import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { BUILTIN_TYPES, builtinDatatype } from "../../../server/src/xsd/datatypes/builtins";
import { compareAtoms } from "../../../server/src/xsd/datatypes/compare";
import type { Atom, Datatype } from "../../../server/src/xsd/datatypes/datatype";
import { unscaled } from "../../../server/src/xsd/datatypes/decimal";
import { listDatatype, unionDatatype } from "../../../server/src/xsd/datatypes/derive";
import { atomsOf, mayHaveRole, parseValue, roleOf, tryValue, valueKey } from "../../../server/src/xsd/datatypes/values";
import { scope, type } from "./fixture";

const atom = (name: string, text: string) => tryValue(type(name), text, scope) as Atom;

function expectOnly(datatype: Datatype, valid: string[], invalid: string[]) {
  expect([...valid, ...invalid].filter((text) => parseValue(datatype, text, scope).ok)).toEqual(valid);
}

describe("built-in types", () => {
  test.each([
    ["boolean", ["true", " 0\n"], ["True", "", "yes"]],
    ["decimal", ["1.", ".5", "+0.0", "-007"], [".", "1e3", "1,5", "", "-", "1 2"]],
    ["integer", ["+1", "-0", "123456789012345678901234567890"], ["1.0", "1.", "\u00A01"]],
    ["long", ["9223372036854775807", "-9223372036854775808"], ["9223372036854775808", "-9223372036854775809"]],
    ["unsignedByte", ["0", "255"], ["256", "-1"]],
    ["positiveInteger", ["1"], ["0"]],
    ["double", ["1e-3", "INF", "-INF", "NaN", ".5E+2"], ["+INF", "inf", "e3", "1e", "0x10", ""]],
    ["duration", ["P1Y", "-PT0.5S", "P1Y2M3DT4H5M6S"], ["P", "PT", "P1YT", "P1S", "P-1D", "P1.5D", "P1M1Y", "PTS"]],
    ["date", ["2024-02-29", "2000-02-29Z", "-0001-01-01", "12345-01-01+14:00"], ["1900-02-29", "2025-04-31"]],
    ["gYear", ["2025", "2025-05:00"], ["0000", "25", "02025", "2025+14:01"]],
    ["dateTime", ["2025-01-15T24:00:00", "2025-01-15T09:30:00.123Z"], ["2025-01-15T24:00:01", "2025-01-15T09:30"]],
    ["time", ["23:59:59.9"], ["23:59:60", "9:30:00", "09:30:00."]],
    ["gMonthDay", ["--02-29"], ["--02-30"]],
    ["gMonth", ["--12"], ["--13", "--12--"]],
    ["hexBinary", ["", "0aFF"], ["0", "0G"]],
    ["base64Binary", ["", "YQ==", "YW\n I=", "YQ= ="], ["YQ", "YR==", "YWJ=", "=YQ=", "YQ==YQ==", "===="]],
    ["anyURI", ["", "a b", "../é?x#y", "urn:a:b", "http://[::1]/"], ["%zz", "a#b#c", ":a", "1:a"]],
    ["QName", ["a", "p:a"], ["x:a", "p:", "a:b:c", ""]],
    ["language", ["en", "de-CH-1996"], ["en_US", "1a", "toolonglanguage", "en-"]],
    ["Name", [":a", "é"], ["1a", ""]],
    ["NCName", ["a.b"], ["a:b", "-a"]],
    ["NMTOKENS", ["1 a:b"], ["", "a,b"]],
    ["dateTimeStamp", ["2025-01-15T09:30:00Z"], ["2025-01-15T09:30:00"]],
    ["dayTimeDuration", ["P1DT1M"], ["P1M"]],
    ["yearMonthDuration", ["P1Y1M"], ["PT1M"]],
    ["error", [], ["", "a"]],
  ])("%s", (name, valid, invalid) => expectOnly(type(name), valid, invalid));

  test("each accepts the example that messages give for it", () => {
    const refusing = BUILTIN_TYPES.filter(
      ({ name, example }) => !tryValue(type(name), example.replace("tns:", "p:"), scope),
    );
    expect(refusing.map(({ name }) => name)).toEqual(["error"]);
    expect(builtinDatatype("constructor")).toBeUndefined();
  });

  test("values of many megabytes", () => {
    const text = "QUJD".repeat(3_000_000);
    for (const name of ["base64Binary", "NCName", "token", "anyURI"]) expect(atom(name, text).kind).toBe("atom");
  });
});

describe("the value space", () => {
  test.each([
    ["decimal", "+01.50", "1.5", 0],
    ["decimal", "-0.0", "0", 0],
    ["decimal", "0.10000000000000000001", "0.1", 1],
    ["float", "0.1", "0.100000001", 0],
    ["double", "0.1", "0.100000001", -1],
    ["double", "NaN", "NaN", 0],
    ["double", "NaN", "INF", NaN],
    ["dateTime", "2025-01-01T00:30:00+01:00", "2024-12-31T23:30:00.0Z", 0],
    ["dateTime", "2024-12-31T24:00:00", "2025-01-01T00:00:00", 0],
    ["dateTime", "2025-01-01T14:00:00", "2025-01-01T00:00:00Z", NaN],
    ["dateTime", "2025-01-01T14:00:01", "2025-01-01T00:00:00Z", 1],
    ["time", "24:00:00", "00:00:00", 0],
    ["gYear", "99999999999999999998", "99999999999999999999", -1],
    ["duration", "P1Y", "P12M", 0],
    ["duration", "P1D", "PT24H", 0],
    ["duration", "P1M", "P30D", NaN],
    ["duration", "P1M", "P32D", -1],
    ["duration", "-PT0.5S", "-PT0.25S", -1],
  ])("%s: %s against %s is %d", (name, a, b, order) => {
    expect(Math.sign(compareAtoms(atom(name, a), atom(name, b))) + 0).toBe(order);
    expect(valueKey(atom(name, a)) === valueKey(atom(name, b))).toBe(order === 0);
  });

  test.each([
    ["int", "1", "decimal", "1.0", true],
    ["token", " a  b ", "string", "a b", true],
    ["boolean", "1", "boolean", "true", true],
    ["QName", "p:a", "QName", "q:a", true],
    ["QName", "p:a", "QName", "r:a", false],
    ["hexBinary", "0a", "hexBinary", "0A", true],
    ["int", "1", "string", "1", false],
    ["float", "1", "double", "1", false],
    ["NMTOKENS", "a  b", "IDREFS", "a b", true],
    ["NMTOKENS", "a b", "string", "a b", false],
  ])("%s %j and %s %j: equal is %s", (first, a, second, b, equal) => {
    expect(valueKey(atom(first, a)) === valueKey(atom(second, b))).toBe(equal);
  });

  test("decimals are ordered as the integers that they scale to", () => {
    const units = fc.oneof(fc.bigInt(-200n, 200n), fc.bigInt());
    fc.assert(
      fc.property(units, units, fc.nat(5), (a, b, scale) => {
        const order = compareAtoms(atom("decimal", unscaled(a, scale)), atom("decimal", unscaled(b, scale)));
        expect(Math.sign(order) + 0).toBe(Math.sign(Number(a - b)));
      }),
    );
  });

  test("moments lie where JavaScript's dates do", () => {
    const dates = fc.date({ min: new Date("0001-01-02"), max: new Date("9999-12-30"), noInvalidDate: true });
    fc.assert(
      fc.property(dates, fc.constantFrom("Z", "+05:30", "-14:00"), (date, zone) => {
        const text = date.toISOString().slice(0, 19) + zone;
        expect(atom("dateTime", text).data).toMatchObject({ seconds: BigInt(Date.parse(text) / 1000) });
      }),
    );
  });
});

describe("facets", () => {
  test.each([
    ["string", ["length=2"], ["😀😀", "  "], ["😀", "abc"]],
    ["token", ["minLength=2", "maxLength=3"], [" a  b "], [" a ", "abcd"]],
    ["string", ["whiteSpace=replace", "enumeration=a b"], ["a\tb"], ["a  b"]],
    ["hexBinary", ["length=2"], ["0000"], ["00"]],
    ["base64Binary", ["length=2"], ["YW I="], ["YQ==", "YWJj"]],
    ["QName", ["length=1"], ["p:long"], []],
    ["NMTOKENS", ["maxLength=2"], ["long words"], ["a b c"]],
    ["decimal", ["totalDigits=3", "fractionDigits=2"], ["001.2300", "-999", "0.01"], ["1000", "12.34", "0.001"]],
    ["decimal", ["minExclusive=0", "maxInclusive=1"], ["0.0001", "1.0"], ["0", "1.0001"]],
    ["int", ["minInclusive=-5", "maxExclusive=5"], ["-5", "4"], ["-6", "5"]],
    ["double", ["minInclusive=0"], ["INF", "-0"], ["NaN"]],
    ["decimal", ["enumeration=1.0"], ["+1"], ["2"]],
    ["QName", ["enumeration=p:a"], ["q:a"], ["r:a", "a"]],
    ["int", ["pattern=\\d{2}", "pattern=\\d{4}"], [" 01 ", "0001"], ["1"]],
  ])("%s with %j", (base, facets, valid, invalid) => expectOnly(type(base, ...facets), valid, invalid));

  test("the patterns of every step apply", () => {
    expectOnly(type(type("string", "pattern=a.*"), "pattern=.*z"), ["az"], ["a", "z"]);
  });

  test("a union reads by its first member that fits", () => {
    expectOnly(type(unionDatatype([type("int"), type("string")]), "enumeration=1"), [" 01"], ["2", "a"]);
    expectOnly(type(unionDatatype([type("string"), type("int")]), "enumeration=1"), ["1"], ["01"]);
  });

  test("references are found through lists and unions", () => {
    const datatype = listDatatype(unionDatatype([type("int"), type("IDREF", "maxLength=3")]));
    const roles = atomsOf(tryValue(datatype, "1 abc", scope)!).map((item) => roleOf(item.datatype));
    expect(roles).toEqual([undefined, "IDREF"]);
    expect([mayHaveRole(datatype, "IDREF"), mayHaveRole(datatype, "ID")]).toEqual([true, false]);
  });
});

describe("messages", () => {
  const colour = type("string", "enumeration=red", "enumeration=green");

  test.each([
    [
      type("int"),
      "",
      'An empty value is not a valid xs:int. Expected a whole number from -2147483648 to 2147483647, such as "42".',
    ],
    [type("byte"), "200", '"200" is out of range. Expected a value that is at least -128 and at most 127.'],
    [
      type("byte", "minExclusive=0"),
      "-200",
      '"-200" is out of range. Expected a value that is more than 0 and at most 127.',
    ],
    [type("date"), "2025-02-30", '"2025-02-30" is not a valid xs:date: the calendar has no such date.'],
    [
      type("dateTime"),
      "2025-02-30T09:24:00+01:00",
      '"2025-02-30T09:24:00+01:00" is not a valid xs:dateTime: the calendar has no such date.',
    ],
    [colour, "gren", '"gren" is not one of the allowed values: "red" or "green". Did you mean "green"?'],
    [
      type("string", "pattern=[A-Z]{2}\\d"),
      "x",
      '"x" does not match the pattern "[A-Z]{2}\\d". A valid value is "AB3".',
    ],
    [type("string", "maxLength=1"), "ab", '"ab" has 2 characters. Expected at most 1 character.'],
    [type("decimal", "fractionDigits=2"), "1.234", '"1.234" has 3 decimal places. Expected at most 2.'],
    [type("QName"), "x:a", 'The prefix "x" is not declared. Add xmlns:x="…" to this element or to the root.'],
    [
      unionDatatype([type("date"), colour]),
      "?",
      '"?" fits no member of the union type. Expected an xs:date, "red" or "green".',
    ],
    [
      type("date", "minInclusive=2025-01-01Z"),
      "2025-01-01",
      '"2025-01-01" cannot be compared with 2025-01-01Z, because only one of them has a time zone. Expected a value that is no earlier than 2025-01-01Z.',
    ],
  ])("message %#", (datatype, text, message) => expect(parseValue(datatype, text, scope)).toMatchObject({ message }));

  test.each([
    [type("boolean"), "True", "true"],
    [type("dateTime"), "2025-01-15 09:30", "2025-01-15T09:30:00"],
    [type("dateTime"), "2025-01-15T09:30:00+0100", "2025-01-15T09:30:00+01:00"],
    [type("date"), "2025-01-15T00:00:00Z", "2025-01-15"],
    [type("decimal"), "1,50", "1.50"],
    [type("decimal"), "1,500", undefined],
    [type("int"), "3.0", "3"],
    [type("string", "pattern=[A-Z]{3}"), "eur", "EUR"],
    [colour, " red\n", "red"],
    [listDatatype(colour), "red gren", "red green"],
    [type("QName", "enumeration=q:Server"), "p:Servr", "p:Server"],
  ])("replacement %#", (datatype, text, replacement) => {
    const result = parseValue(datatype, text, scope);
    expect(result.ok || result.replacements?.[0]).toBe(replacement);
  });
});
