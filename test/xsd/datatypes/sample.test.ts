import fc from "fast-check";
import { expect, test } from "vitest";
import { BUILTIN_TYPES } from "../../../server/src/xsd/datatypes/builtins";
import type { Datatype } from "../../../server/src/xsd/datatypes/datatype";
import { unscaled } from "../../../server/src/xsd/datatypes/decimal";
import { listDatatype, unionDatatype } from "../../../server/src/xsd/datatypes/derive";
import { sampleValue } from "../../../server/src/xsd/datatypes/sample";
import { tryValue, valueKey } from "../../../server/src/xsd/datatypes/values";
import { scope, type } from "./fixture";

function distinctValidSamples(datatype: Datatype, count: number): number {
  const keys = Array.from({ length: count }, (_, ordinal) => {
    const sample = sampleValue(datatype, { name: "item", ordinal });
    const value = sample && tryValue(datatype, typeof sample === "string" ? sample : sample.localName, scope);
    if (!value) throw new Error(`Sample ${ordinal} is ${JSON.stringify(sample)}.`);
    return valueKey(value);
  });
  return new Set(keys).size;
}

test.each(BUILTIN_TYPES.filter(({ name }) => name !== "error"))("xs:$name has different samples", ({ name }) => {
  expect(distinctValidSamples(type(name), 10)).toBe(name === "boolean" ? 2 : 10);
});

test.each([
  ["string", ["pattern=[A-Z]{2}\\d+(-\\d{2})*", "length=30"]],
  ["string", ["pattern=(ab|cde)+", "minLength=20", "maxLength=21"]],
  ["string", ["pattern=\\p{IsThai}{2}\\p{Sm}[\\p{Lu}-[A-Z]]"]],
  ["string", ["pattern=\\d*"]],
  ["string", ["maxLength=1"]],
  ["string", ["minLength=5000"]],
  ["ID", ["length=2"]],
  ["ID", ["pattern=.{3}\\d"]],
  ["language", ["length=12"]],
  ["anyURI", ["maxLength=5"]],
  ["base64Binary", ["length=20"]],
  ["hexBinary", ["pattern=FF.*", "length=3"]],
  ["decimal", ["minExclusive=0.001", "maxExclusive=0.002"]],
  ["decimal", ["maxInclusive=-99.5", "totalDigits=3"]],
  ["int", ["pattern=\\d{4}", "minInclusive=9000"]],
  ["float", ["minExclusive=1e30"]],
  ["double", ["minExclusive=0", "maxExclusive=1e-9"]],
  ["date", ["maxExclusive=-0100-03-01Z"]],
  ["dateTime", ["minExclusive=2030-01-01T00:00:00+05:00", "maxExclusive=2030-01-01T00:00:10+05:00"]],
  ["dateTime", ["pattern=.*\\.\\d{3}Z"]],
  ["time", ["minInclusive=23:00:00"]],
  ["duration", ["minExclusive=P1Y2M", "maxExclusive=P1Y2MT1M"]],
  ["duration", ["maxExclusive=-P400D"]],
  ["NMTOKENS", ["length=4"]],
])("%s with %j", (base, facets) => expect(distinctValidSamples(type(base, ...facets), 3)).toBe(3));

test("patterns of several steps, lists and unions", () => {
  const layered = type(type("string", "pattern=[a-z0-9]{8,}"), "pattern=.*7.*q.*");
  const months = type(listDatatype(type("gMonth")), "pattern=(--\\d\\d ){11}--\\d9");
  const union = type(unionDatatype([type("date"), type("int", "minInclusive=10")]), "pattern=\\d+");
  expect([layered, months, union].map((datatype) => distinctValidSamples(datatype, 2))).toEqual([2, 2, 2]);
});

test.each([
  ["contactEmail", type("string"), "jane.doe@example.com"],
  ["Ccy", type("string", "pattern=[A-Z]{3}"), "EUR"],
  ["country_code", type("string", "length=3"), "USA"],
  ["callbackURL", type("string"), "https://example.com/"],
  ["totalAmount", type("decimal"), "100.00"],
  ["totalAmount", type("int", "maxInclusive=5"), "1"],
  ["orderDate", type("string"), "2025-01-15"],
  ["update", type("string"), "update"],
  ["id", type("anyURI"), "https://example.com/"],
  ["dEmi", type("string", "pattern=\\d{4}-\\d\\d-\\d\\d"), "2025-01-15"],
  ["code", type("string", "pattern=[0-9\\-]+"), "123"],
  ["status", type("string", "enumeration=", "enumeration=OPEN"), "OPEN"],
  ["nothing", type("string", "length=0"), ""],
  ["code", type("QName", "enumeration=p:Server"), { namespace: "urn:a", localName: "Server" }],
  ["code", unionDatatype([type("QName", "enumeration=r:Busy")]), { namespace: "urn:b", localName: "Busy" }],
  ["none", type("int", "minExclusive=1", "maxExclusive=2"), undefined],
  ["none", type("string", "pattern=a+", "pattern=b+", "length=1000000000"), undefined],
  ["none", type("string", "pattern=[a-[a]]"), undefined],
])("%s, case %#", (name, datatype, sample) => expect(sampleValue(datatype, { name })).toEqual(sample));

test("keys stay different by the thousand, and do not depend on the order of asking", () => {
  const key = () => type("string", "pattern=[A-Z]{2}\\d{3}");
  const first = key();
  expect(distinctValidSamples(first, 2000)).toBe(2000);
  expect(sampleValue(key(), { name: "item", ordinal: 77 })).toBe(sampleValue(first, { name: "item", ordinal: 77 }));
});

test("a sample is found wherever bounds and digits leave a decimal", () => {
  fc.assert(
    fc.property(fc.bigInt(-99_999n, 99_999n), fc.nat(4), fc.bigInt(1n, 50n), (units, scale, gap) => {
      const [low, high] = [unscaled(units - gap, scale), unscaled(units + 1n, scale)];
      const facets = [`minExclusive=${low}`, `maxExclusive=${high}`, "totalDigits=5", `fractionDigits=${scale}`];
      expect(distinctValidSamples(type("decimal", ...facets), 1)).toBe(1);
    }),
  );
});
