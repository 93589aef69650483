import { basename } from "node:path";
import { describe, expect, test } from "vitest";
import { checkContract } from "../../server/src/workspace/check-contract";
import { diagnosticsOf } from "../../server/src/workspace/diagnostics";
import { endpointsOf } from "../../server/src/wsdl/endpoints";
import { operationsOf } from "../../server/src/wsdl/operations";
import { describeSignature, signatureOf } from "../../server/src/wsdl/signature";
import { corpusRoots, corpusWorkspace } from "../support/roots";
import { hasCorpus } from "../support/shared";

/** Errors that are real, in roots that zeep and Xerces both load. */
const REAL_ERRORS: Record<string, string[]> = {
  // WSDL 1.1 §2.3.1 and WS-I R2206: the two messages of GetRecipientVerificationStatus name elements that no schema
  // declares. The operation is bound, so wsimport refuses the contract; zeep warns, and drops the operation.
  "amazon-fps/amazon.wsdl": ["amazon.wsdl:1410 unresolved-element", "amazon.wsdl:1413 unresolved-element"],
};

/** The cause of each broken root: the code of its first error, and words of the message. */
const BROKEN: Record<string, [code: string, words: string]> = {
  "amadeus/Session/Handler/testfiles/mediawsdl/DUMMYWSAP_MediaServer_invalid.wsdl": [
    "import-not-found",
    "invalid.wsdl",
  ],
  // Its target namespace was changed, and the prefix that its references use was not.
  "amadeus/testfiles/dummywsdl.wsdl": ["unresolved-message", 'there is one in namespace "http://xml.amadeus.com"'],
  "brazil-nfe/nfe/wsdl/v4_0/cadconsultacadastro4.wsdl": ["not-a-contract", "HTML page"],
  "onvif/ver10/federatedsearch.wsdl": ["import-not-downloaded", "mpqf.xsd"],
  "sap/asapPurchase.wsdl": ["circular-definition", "contains itself"],
};

/** The decision on each disputed root: the codes of its errors, and those that only --strict makes errors. */
const DISPUTED: Record<string, { errors: string[]; strict?: string }> = {
  // Two parts use prefixes that are not declared, so they have no meaning. Xerces reads only the schemas.
  "amadeus/Session/Handler/testfiles/soapheader2/testwsdlsoapheader2.wsdl": { errors: ["undeclared-prefix"] },
  // One schema is there twice, word for word: the meaning is plain, and zeep loads it.
  "amadeus/Session/Handler/testfiles/testwsdl.wsdl": { errors: [], strict: "duplicate-copy" },
  // A working service whose inline schemas use each other without imports.
  "atlassian/crowd.wsdl": { errors: [], strict: "missing-import" },
  // The included message schemas do not exist. Xerces only warns of a missing include.
  "ihe-hl7v3/wsdl/iti44/iti44-pix.wsdl": { errors: ["import-not-found"] },
  "ihe-hl7v3/wsdl/iti44/iti44-xds.wsdl": { errors: ["import-not-found"] },
  "ihe-hl7v3/wsdl/iti45/iti45.wsdl": { errors: ["import-not-found"] },
  "ihe-hl7v3/wsdl/iti46/iti46.wsdl": { errors: ["import-not-found"] },
  "ihe-hl7v3/wsdl/iti47/iti47.wsdl": { errors: ["import-not-found"] },
  // A fault names a message that is not there.
  "sap/aaxx.wsdl": { errors: ["unresolved-message"] },
  // zeep's parser refuses the braces in "http://{{url}}/…". Namespaces in XML does not ask a parser to check that.
  "sap/asapBank.wsdl": { errors: [] },
  "sap/asapSales.wsdl": { errors: [] },
};

/** More warnings and information than this in one contract would bury what matters. */
const FLOOD = 15;

async function check(uri: string, strict = false) {
  const contract = await corpusWorkspace().contract(uri);
  const diagnostics = diagnosticsOf(checkContract(contract), { strict });
  return { contract, diagnostics, errors: diagnostics.filter(({ severity }) => severity === "error") };
}

describe.skipIf(!hasCorpus)("production contracts", () => {
  test("every root has a verdict", () => {
    expect(corpusRoots("clean")).toHaveLength(142);
    expect(corpusRoots("broken").map(({ name }) => name)).toEqual(Object.keys(BROKEN));
    expect(corpusRoots("disputed").map(({ name }) => name)).toEqual(Object.keys(DISPUTED));
  });

  test.each(corpusRoots("clean"))("$name has no false error and no flood, and lists its operations", async (root) => {
    const { contract, diagnostics, errors } = await check(root.uri);
    expect(errors.map(({ file, line, code }) => `${basename(file)}:${line} ${code}`)).toEqual(
      REAL_ERRORS[root.name] ?? [],
    );
    const shown = diagnostics.filter(({ severity }) => /warning|information/.test(severity));
    expect(shown.length).toBeLessThanOrEqual(FLOOD);

    const listed = new Set<unknown>();
    for (const { binding } of endpointsOf(contract.symbols)) {
      expect(operationsOf(binding)).toHaveLength(binding.operations.length);
      for (const bound of operationsOf(binding)) {
        if (describeSignature(signatureOf(bound)).startsWith(`${bound.name}(`)) listed.add(bound.operation);
      }
    }
    // zeep's count is without the operation that it drops.
    expect(listed.size).toBe(root.operations + (root.name in REAL_ERRORS ? 1 : 0));
  });

  test.each(corpusRoots("broken"))("$name gets an error that names its cause", async ({ name, uri }) => {
    const [code, words] = BROKEN[name];
    const [first] = (await check(uri)).errors;
    expect(first).toMatchObject({ code, message: expect.stringContaining(words) });
  });

  test.each(corpusRoots("disputed"))("$name is judged as decided", async ({ name, uri }) => {
    const codes = async (strict: boolean) => [...new Set((await check(uri, strict)).errors.map(({ code }) => code))];
    const { errors, strict } = DISPUTED[name];
    expect(await codes(false)).toEqual(errors);
    if (strict) expect(await codes(true)).toContain(strict);
  });
});
