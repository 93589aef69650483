import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { VOCABULARIES } from "../../server/src/workspace/vocabularies";
import { parseXml } from "../../server/src/xml/parser/parse";
import { valueOf } from "../../server/src/xml/tree";
import { describeSchema } from "../support/schema-description";
import { corpusPath, hasCorpus } from "../support/shared";

const ORIGINALS = {
  "xml.xsd": "cxf-core/xml.xsd",
  "xml-schema.xsd": "cxf-wsn/2001/XMLSchema.xsd",
  "wsdl-1.1.xsd": "ws-i/wsdl-2004-08-24.xsd",
  "wsdl-1.1-soap.xsd": "cxf-core/soap-binding.xsd",
  "wsdl-1.1-soap12.xsd": "cxf-core/soap12-binding.xsd",
  "wsdl-1.1-http.xsd": "easywsdl/wsdl11/extensions/http.xsd",
  "wsdl-1.1-mime.xsd": "ws-i/wsdlmime-2004-08-24.xsd",
  "wsdl-2.0.xsd": "easywsdl/wsdl20/wsdl20.xsd",
  "wsdl-2.0-extensions.xsd": "easywsdl/wsdl20/wsdl20-extensions.xsd",
  "wsdl-2.0-soap.xsd": "easywsdl/wsdl20/extensions/soap.xsd",
  "wsdl-2.0-http.xsd": "easywsdl/wsdl20/extensions/http.xsd",
  "wsdl-2.0-rpc.xsd": "easywsdl/wsdl20/extensions/rpc.xsd",
  "soap-envelope-1.1.xsd": "wss4j/soap-1.1.xsd",
  "soap-envelope-1.2.xsd": "wss4j/soap-1.2.xsd",
  "soap-encoding-1.1.xsd": "cxf-core/soap-encoding.xsd",
  "soap-encoding-1.2.xsd": "soapui/soapEncoding12.xsd",
  "xmime.xsd": "soapui/xmime200505.xsd",
  "xmime-2004.xsd": "soapui/xmime200411.xsd",
  "xop.xsd": "soapui/xop.xsd",
  "swaref.xsd": "ws-i/swaref.xsd",
  "ws-addressing.xsd": "cxf-wsn/ws-addr.xsd",
  "ws-addressing-2004.xsd": "cxf-core/addressing.xsd",
  "ws-addressing-wsdl.xsd": "soapui-policy/ws-addr-wsdl.xsd",
  "ws-addressing-metadata.xsd": "soapui-policy/adressing-metadata.xsd",
  "ws-policy.xsd": "cxf-policy/ws-policy-200702.xsd",
  "ws-policy-2004.xsd": "cxf-policy/ws-policy-200409.xsd",
  "ws-security.xsd": "cxf-policy/oasis-200401-wss-wssecurity-secext-1.0.xsd",
  "ws-security-1.1.xsd": "wss4j/oasis-wss-wssecurity-secext-1.1.xsd",
  "ws-security-utility.xsd": "wss4j/oasis-200401-wss-wssecurity-utility-1.0.xsd",
  "xml-signature.xsd": "wss4j/xmldsig-core-schema.xsd",
  "xml-encryption.xsd": "wss4j/xenc-schema.xsd",
};

/** The components that differ on purpose, under the reason. */
const DIFFERENCES = {
  "xml.xsd": { "The 2009 edition adds xml:id to the group": ["attributeGroup specialAttrs"] },
  "xml-schema.xsd": {
    "The same patterns with fewer parentheses": ["element selector", "element field"],
    "Notations for the specifications themselves, which no schema uses": [
      "notation XML",
      "notation XMLSchemaStructures",
    ],
  },
  "wsdl-1.1-soap.xsd": { 'WS-I allows parts="" for an empty Body': ["complexType tBody"] },
  "wsdl-1.1-mime.xsd": {
    "WSDL 1.1 §5.3 lets a message of one part go unnamed; WS-I does not": ["complexType contentType"],
  },
  "wsdl-2.0-http.xsd": {
    "The Recommendation defines these; the copy has only the names of a draft": [
      "attribute contentEncoding",
      "attribute contentEncodingDefault",
    ],
  },
  "ws-addressing.xsd": {
    "A global ReferenceParameters takes the same content, and lets contracts refer to it": [
      "element ReferenceParameters",
      "complexType EndpointReferenceType",
    ],
  },
  "ws-addressing-metadata.xsd": { "The copy was altered to use WS-Policy 1.2": ["element Addressing"] },
  "ws-security-1.1.xsd": {
    "The response to an unsigned request confirms with no Value": ["complexType SignatureConfirmationType"],
  },
  "xml-encryption.xsd": {
    "The copy was altered to allow xop:Include": [
      "element CipherValue",
      "complexType CipherValueType",
      "complexType CipherDataType",
    ],
  },
};

function readOriginal(name) {
  const text = readFileSync(corpusPath("standards", ORIGINALS[name]), "utf8");
  // One copy has a licence comment before its XML declaration.
  return parseXml(text.slice(Math.max(0, text.indexOf("<?xml ")))).root;
}

/** The schema for schemas lists the built-in types, which our engine has without a declaration. */
function builtInTypesOf(schema) {
  const isBuiltIn = (child) =>
    valueOf(child, "name") === "anyType" || (child.localName === "simpleType" && valueOf(child, "id"));
  return schema.children.filter(isBuiltIn).map((child) => `${child.localName} ${valueOf(child, "name")}`);
}

describe.skipIf(!hasCorpus)("a built-in vocabulary agrees with the standard's schema", () => {
  // The xsi attributes are defined in prose only, and Apache's types in code.
  test.each(VOCABULARIES.filter(({ name }) => name !== "xsi.xsd" && name !== "apache-soap.xsd"))(
    "$name",
    ({ name, namespace, read }) => {
      const original = readOriginal(name);
      expect(valueOf(original, "targetNamespace")).toBe(namespace);
      const theirs = describeSchema(original);
      const ours = describeSchema(parseXml(read()).root);
      if (name === "xml-schema.xsd") for (const key of builtInTypesOf(original)) delete theirs[key];

      for (const key of Object.values(DIFFERENCES[name] ?? {}).flat()) {
        expect(ours[key], `${key} is listed as different`).not.toBe(theirs[key]);
        delete ours[key];
        delete theirs[key];
      }
      expect(ours).toEqual(theirs);
    },
  );
});
