import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkContract } from "../../server/src/workspace/check-contract";
import { diagnosticsOf } from "../../server/src/workspace/diagnostics";
import { uriOfPath } from "../../server/src/workspace/uris";
import { corpusWorkspace } from "../support/roots";
import { corpusPath, hasCorpus } from "../support/shared";

function filesIn(folder: string, ending: string) {
  const all = hasCorpus ? readdirSync(corpusPath("fixtures", folder), { recursive: true, encoding: "utf8" }) : [];
  return all
    .map((name) => name.replaceAll("\\", "/"))
    .filter((name) => name.endsWith(ending))
    .sort();
}

async function check(...path: string[]) {
  const contract = await corpusWorkspace().contract(uriOfPath(corpusPath("fixtures", ...path)));
  const all = diagnosticsOf(checkContract(contract), {}).filter(({ severity }) => severity !== "hint");
  const errors = all.filter(({ severity }) => severity === "error");
  return { all, codes: all.map(({ code }) => code), errors: errors.map(({ code }) => code) };
}

describe.skipIf(!hasCorpus)("Eclipse WTP's WSDL validator", () => {
  const FOLDER = "eclipse-wtp/wsdl-validation";
  /** Where Castile's errors are not WTP's: the one code that it gives instead, if any. */
  const OTHERWISE: Record<string, { errors: boolean; code?: string }> = {
    // Not caught: it has extensions in a port type's input, which WS-I's schema allows and an old WSDL4J refused.
    "WSDL/ExtensibleElements/BadExtensibleElements.wsdl": { errors: false },
    // Warnings, and so errors with --strict: nothing needs these imports, and stacks load the rest.
    "WSDL/Import/ImportEmptyLocation/ImportEmptyLocation.wsdl": { errors: false, code: "irregular-wsdl" },
    "WSDL/Import/ImportEmptyNamespaceAndLocation/ImportEmptyNamespaceAndLocation.wsdl": {
      errors: false,
      code: "irregular-wsdl",
    },
    "WSDL/Import/ImportNoLocationAttribute/ImportNoLocationAttribute.wsdl": { errors: false, code: "irregular-wsdl" },
    "WSDL/ServiceElement/NoAddress/ServiceNoAddress.wsdl": { errors: false, code: "port-address" },
    "XSD/ReferToAnotherInlineType/ReferToAnotherInlineTypeNoImport.wsdl": { errors: false, code: "missing-import" },
    // WTP finds no error in these. wsimport refuses a bound fault that the port type lacks.
    "WSDL/ExtensibleElements/ExtensibleBinding.wsdl": { errors: true, code: "unresolved-fault" },
    "WSDL/Import/ImportNonExistantFile.wsdl": { errors: true, code: "import-not-found" },
    "WSDL/Import/ImportWSDLWithWSDLInvalidFilename.wsdl": { errors: true, code: "import-not-found" },
    "Paths/PlatformURL/one.wsdl": { errors: true, code: "import-not-found" },
    "WSDL/SelfContained/Empty.wsdl": { errors: true, code: "not-a-contract" },
  };
  const cases = filesIn(`${FOLDER}/idealResults`, ".wsdl-log")
    .map((log) => {
      const text = readFileSync(corpusPath("fixtures", FOLDER, "idealResults", log), "utf8");
      return { name: log.replace(/-log$/, ""), invalid: !/errors\s*: 0/.test(text) };
    })
    .filter(({ name }) => existsSync(corpusPath("fixtures", FOLDER, "samples", name)));

  test("has its invalid samples", () => expect(cases.filter(({ invalid }) => invalid).length).toBeGreaterThan(35));

  test.each(cases)("$name", async ({ name, invalid }) => {
    const { errors, codes } = await check(FOLDER, "samples", name);
    const other = OTHERWISE[name];
    expect(errors.length > 0).toBe(other?.errors ?? invalid);
    if (other) expect([...new Set(codes)]).toEqual(other.code ? [other.code] : []);
  });
});

describe.skipIf(!hasCorpus)("Eclipse WTP's WS-I test cases", () => {
  const FOLDER = "eclipse-wtp/wsi/samples/wsdl";
  /** The codes that answer each failed test assertion. Where there is an error, the profile's rule stays quiet. */
  const ANSWERS: Record<string, string[]> = {
    BP2010: ["wsi-R2304", "duplicate-member"],
    BP2012: ["wsi-R2204"],
    BP2013: ["wsi-R2203"],
    BP2014: ["wsi-R2305"],
    BP2017: ["wsi-R2705"],
    BP2018: ["wsi-R2023"],
    BP2019: ["wsi-R2716"],
    BP2020: ["wsi-R2717"],
    BP2021: ["wsdl-attribute"],
    BP2022: ["wsi-R2721"],
    BP2032: ["wsi-R2754", "wsi-R2721"],
    BP2102: ["wsi-R2011", "ill-formed-xml", "import-not-found"],
    BP2105: ["wsi-R2022"],
    BP2112: ["wsi-R2203"],
    BP2113: ["wsi-R2205"],
    BP2117: ["wsi-R2726"],
    BP2122: ["ill-formed-xml", "import-not-found"],
    BP2202: ["wsi-R2011", "import-not-found"],
    BP2406: ["wsi-R2706"],
  };
  // The three sample applications import from the network, so they cannot be judged offline.
  const cases = filesIn(FOLDER, "/testcase.xml").filter((name) => !name.includes("sampleApp"));

  test.each(cases)("%s", async (name) => {
    const text = readFileSync(corpusPath("fixtures", FOLDER, name), "utf8");
    const failed = /<expectedFailures>([^]*)<\/expectedFailures>/.exec(text)?.[1].match(/[AB]P\d{4}/g) ?? [];
    const { codes, errors } = await check(FOLDER, dirname(name), `${dirname(name).split("/")[1]}.wsdl`);
    for (const assertion of failed) expect(codes.filter((code) => ANSWERS[assertion].includes(code))).not.toEqual([]);
    // Of 2941-1, whose parts name types as elements, WTP asks only that it has no unbound part.
    if (name.includes("2941-1")) expect(errors).toContain("unresolved-element");
    // 2017-2 is meant to conform, but its rpc-style bodies have no namespace.
    else if (failed.length === 0) expect(codes).toEqual(name.includes("2017-2") ? ["wsi-R2717"] : []);
  });
});

describe.skipIf(!hasCorpus)("CXF's validator", () => {
  test.each([
    ["validator/validator_wsdl/bp2717.wsdl", "wsi-R2717"],
    ["validator/validator_wsdl/cxf996.wsdl", "wsi-R2210"],
    ["validator/validator_wsdl/doc_lit_bare.wsdl", "wsi-R2710"],
    ["validator/validator_wsdl/ftp_import.wsdl", "import-not-found"],
    ["validator/validator_wsdl/ftp_import2.wsdl", "import-not-found"],
    // These two have no soap:body, which CXF reports as R2203.
    ["validator/validator_wsdl/header_rpc_lit_2203_in.wsdl", "binding-protocol"],
    ["validator/validator_wsdl/header_rpc_lit_2203_out.wsdl", "binding-protocol"],
    ["validator/validator_wsdl/hello_world_doc_lit_type.wsdl", "wsi-R2204"],
    ["validator/validator_wsdl/hello_world_error_attribute.wsdl", "ignored-wsdl"],
    ["validator/validator_wsdl/hello_world_error_reference.wsdl", "unresolved-binding"],
    ["validator/validator_wsdl/hello_world_mixed_style.wsdl", "wsi-R2705"],
    ["validator/validator_wsdl/hello_world_unbound_porttype_elements.wsdl", "binding-mismatch"],
    ["validator/validator_wsdl/jms_test.wsdl", "wsi-R2205"],
    ["validator/validator_wsdl/jms_test2.wsdl", "wsi-R2205"],
    ["validator/validator_wsdl/jms_test_R2726.wsdl", "wsi-R2726"],
    ["validator/validator_wsdl/soapheader.wsdl", "wsi-R2210"],
    // CXF passes this one, but a header names a part that is not there, which wsimport and zeep both refuse.
    ["validator/validator_wsdl/cxf1793.wsdl", "unresolved-part"],
    ["validator-internal/NoTypeRef.wsdl", "unresolved-element"],
    ["validator-internal/a.wsdl", "unresolved-port-type"],
    ["validator-internal/b.wsdl", "unresolved-element"],
    ["validator-internal/logical.wsdl", "unresolved-message"],
  ])("%s gets %s", async (name, code) => expect((await check("cxf", name)).codes).toContain(code));

  // Not caught: bug305872/http.xsd is a sound schema, which CXF refuses only because it wants a WSDL.
  test.each(["cxf6488", "defaultOpMessageNames", "header_rpc_lit", "hello_world_import", "hello_world_schema_import"])(
    "%s.wsdl is valid",
    async (name) => expect((await check("cxf/validator/validator_wsdl", `${name}.wsdl`)).all).toEqual([]),
  );
});

describe.skipIf(!hasCorpus)("Axis's bad WSDLs", () => {
  const FOLDER = "axis1/test/badWSDL";
  test.each(filesIn(FOLDER, ".wsdl"))("%s", async (name) => {
    const code = /Undefined/.test(name)
      ? "unresolved-message"
      : /Missing/.test(name)
        ? "wsdl-attribute"
        : "binding-mismatch";
    const { codes } = await check(join(FOLDER, name));
    expect(codes).toContain(code);
    // All use a draft of XML Schema, which is one mistake however many types they name.
    expect(codes.filter((found) => found === "draft-schema" || found === "unresolved-type")).toEqual(["draft-schema"]);
  });
});

describe.skipIf(!hasCorpus)("WSDL 2.0", () => {
  test.each([
    "easywsdl/car.wsdl",
    "easywsdl/reservationList.wsdl",
    "soa-model/test/wsdl2sample.wsdl",
    "woden/ant-test/XSDImport.wsdl",
    "woden/test/org/apache/woden/primer-hotelReservationService.wsdl",
  ])("%s has no error", async (name) => expect((await check(name)).errors).toEqual([]));

  test.each([
    ["http/resources/HTTPBindingFaultExtensions.wsdl", "unresolved-fault"],
    ["soap/resources/SOAPBindingFaultReferenceExtensions.wsdl", "message-pattern"],
    ["soap/resources/SOAPBindingOperationExtensions.wsdl", "wsdl-attribute"],
  ])("Woden's %s gets %s", async (name, code) => {
    expect((await check("woden/test/org/apache/woden/wsdl20/extensions", name)).errors).toContain(code);
  });
});
