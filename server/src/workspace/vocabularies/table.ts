import { NS } from "../../xml/namespaces";
import apachesoap from "./apache-soap.xsd";
import soapenc from "./soap-encoding-1.1.xsd";
import enc from "./soap-encoding-1.2.xsd";
import soapenv from "./soap-envelope-1.1.xsd";
import env from "./soap-envelope-1.2.xsd";
import swaref from "./swaref.xsd";
import wsa from "./ws-addressing.xsd";
import wsa2004 from "./ws-addressing-2004.xsd";
import wsam from "./ws-addressing-metadata.xsd";
import wsaw from "./ws-addressing-wsdl.xsd";
import wsp from "./ws-policy.xsd";
import wsp2004 from "./ws-policy-2004.xsd";
import wsse from "./ws-security.xsd";
import wsse11 from "./ws-security-1.1.xsd";
import wsu from "./ws-security-utility.xsd";
import wsdl from "./wsdl-1.1.xsd";
import http from "./wsdl-1.1-http.xsd";
import mime from "./wsdl-1.1-mime.xsd";
import soap from "./wsdl-1.1-soap.xsd";
import soap12 from "./wsdl-1.1-soap12.xsd";
import wsdl2 from "./wsdl-2.0.xsd";
import wsdlx from "./wsdl-2.0-extensions.xsd";
import whttp from "./wsdl-2.0-http.xsd";
import wrpc from "./wsdl-2.0-rpc.xsd";
import wsoap from "./wsdl-2.0-soap.xsd";
import xmime from "./xmime.xsd";
import xmime2004 from "./xmime-2004.xsd";
import xml from "./xml.xsd";
import xenc from "./xml-encryption.xsd";
import xs from "./xml-schema.xsd";
import ds from "./xml-signature.xsd";
import xop from "./xop.xsd";
import xsi from "./xsi.xsd";

/** A schema that is built in, so that contracts which use it load with no network. */
export interface Vocabulary {
  /** Its file name. */
  readonly name: string;
  readonly namespace: string;
  readonly read: () => string;
  /** Where the standard's own schema is published, besides at the namespace. */
  readonly addresses: readonly string[];
}

export const VOCABULARIES: readonly Vocabulary[] = [
  {
    name: "xml.xsd",
    namespace: NS.xml,
    read: xml,
    addresses: [
      "https://www.w3.org/2001/xml.xsd",
      "https://www.w3.org/2001/03/xml.xsd",
      "https://www.w3.org/2004/10/xml.xsd",
      "https://www.w3.org/2005/08/xml.xsd",
      "https://www.w3.org/2007/08/xml.xsd",
      "https://www.w3.org/2009/01/xml.xsd",
      "https://www.w3.org/XML/1998/xml.xsd",
    ],
  },
  { name: "xsi.xsd", namespace: NS.xsi, read: xsi, addresses: ["https://www.w3.org/2001/XMLSchema-instance.xsd"] },
  { name: "soap-encoding-1.1.xsd", namespace: NS.soapenc, read: soapenc, addresses: [] },
  { name: "soap-encoding-1.2.xsd", namespace: NS.enc, read: enc, addresses: [] },
  {
    name: "soap-envelope-1.1.xsd",
    namespace: NS.soapenv,
    read: soapenv,
    addresses: [
      "https://schemas.xmlsoap.org/soap/envelope/2003-02-11.xsd",
      "https://schemas.xmlsoap.org/soap/envelope/2004-01-21.xsd",
      "https://ws-i.org/profiles/basic/1.1/soap-envelope-2004-01-21.xsd",
    ],
  },
  {
    name: "soap-envelope-1.2.xsd",
    namespace: NS.env,
    read: env,
    addresses: ["https://www.w3.org/2003/05/soap-envelope/soap-envelope.xsd"],
  },
  { name: "apache-soap.xsd", namespace: NS.apachesoap, read: apachesoap, addresses: [] },
  { name: "xmime.xsd", namespace: NS.xmime, read: xmime, addresses: ["https://www.w3.org/2005/05/xmlmime.xsd"] },
  {
    name: "xmime-2004.xsd",
    namespace: NS.xmime2004,
    read: xmime2004,
    addresses: ["https://www.w3.org/2004/11/xmlmime.xsd"],
  },
  { name: "xop.xsd", namespace: NS.xop, read: xop, addresses: ["https://www.w3.org/2004/08/xop/include.xsd"] },
  {
    name: "swaref.xsd",
    namespace: NS.swaref,
    read: swaref,
    addresses: ["https://ws-i.org/profiles/basic/1.1/swaref.xsd"],
  },
  {
    name: "ws-addressing.xsd",
    namespace: NS.wsa,
    read: wsa,
    addresses: [
      "https://www.w3.org/2005/08/addressing/ws-addr.xsd",
      "https://www.w3.org/2006/03/addressing/ws-addr.xsd",
    ],
  },
  {
    name: "ws-addressing-2004.xsd",
    namespace: NS.wsa2004,
    read: wsa2004,
    addresses: ["https://schemas.xmlsoap.org/ws/2004/08/addressing/addressing.xsd"],
  },
  {
    name: "ws-addressing-wsdl.xsd",
    namespace: NS.wsaw,
    read: wsaw,
    addresses: ["https://www.w3.org/2006/05/addressing/wsdl/ws-addr-wsdl.xsd"],
  },
  {
    name: "ws-addressing-metadata.xsd",
    namespace: NS.wsam,
    read: wsam,
    addresses: ["https://www.w3.org/2007/05/addressing/metadata/ws-addr-metadata.xsd"],
  },
  {
    name: "ws-policy-2004.xsd",
    namespace: NS.wsp2004,
    read: wsp2004,
    addresses: ["https://schemas.xmlsoap.org/ws/2004/09/policy/ws-policy.xsd"],
  },
  { name: "ws-policy.xsd", namespace: NS.wsp, read: wsp, addresses: ["https://www.w3.org/2007/02/ws-policy.xsd"] },
  { name: "ws-security.xsd", namespace: NS.wsse, read: wsse, addresses: [] },
  {
    name: "ws-security-1.1.xsd",
    namespace: NS.wsse11,
    read: wsse11,
    addresses: ["https://docs.oasis-open.org/wss/v1.1/oasis-wss-wssecurity-secext-1.1.xsd"],
  },
  { name: "ws-security-utility.xsd", namespace: NS.wsu, read: wsu, addresses: [] },
  {
    name: "xml-signature.xsd",
    namespace: NS.ds,
    read: ds,
    addresses: [
      "https://www.w3.org/TR/xmldsig-core/xmldsig-core-schema.xsd",
      "https://www.w3.org/TR/xmldsig-core1/xmldsig-core-schema.xsd",
      "https://www.w3.org/TR/2002/REC-xmldsig-core-20020212/xmldsig-core-schema.xsd",
      "https://www.w3.org/TR/2008/REC-xmldsig-core-20080610/xmldsig-core-schema.xsd",
    ],
  },
  {
    name: "xml-encryption.xsd",
    namespace: NS.xenc,
    read: xenc,
    addresses: [
      "https://www.w3.org/TR/xmlenc-core/xenc-schema.xsd",
      "https://www.w3.org/TR/xmlenc-core1/xenc-schema.xsd",
      "https://www.w3.org/TR/2002/REC-xmlenc-core-20021210/xenc-schema.xsd",
    ],
  },
  {
    name: "wsdl-1.1.xsd",
    namespace: NS.wsdl,
    read: wsdl,
    addresses: [
      "https://schemas.xmlsoap.org/wsdl/wsdl.xsd",
      "https://schemas.xmlsoap.org/wsdl/2003-02-11.xsd",
      "https://schemas.xmlsoap.org/wsdl/2004-08-24.xsd",
      "https://ws-i.org/profiles/basic/1.1/wsdl-2004-08-24.xsd",
    ],
  },
  {
    name: "wsdl-1.1-soap.xsd",
    namespace: NS.soap,
    read: soap,
    addresses: [
      "https://schemas.xmlsoap.org/wsdl/soap/2003-02-11.xsd",
      "https://schemas.xmlsoap.org/wsdl/soap/2004-08-24.xsd",
      "https://ws-i.org/profiles/basic/1.1/wsdlsoap-2004-08-24.xsd",
    ],
  },
  {
    name: "wsdl-1.1-soap12.xsd",
    namespace: NS.soap12,
    read: soap12,
    addresses: ["https://schemas.xmlsoap.org/wsdl/soap12/wsdl11soap12.xsd"],
  },
  { name: "wsdl-1.1-http.xsd", namespace: NS.http, read: http, addresses: [] },
  {
    name: "wsdl-1.1-mime.xsd",
    namespace: NS.mime,
    read: mime,
    addresses: ["https://ws-i.org/profiles/basic/1.1/wsdlmime-2004-08-24.xsd"],
  },
  {
    name: "wsdl-2.0.xsd",
    namespace: NS.wsdl2,
    read: wsdl2,
    addresses: ["https://www.w3.org/2007/06/wsdl/wsdl20.xsd", "https://www.w3.org/2002/ws/desc/ns/wsdl20.xsd"],
  },
  {
    name: "wsdl-2.0-extensions.xsd",
    namespace: NS.wsdlx,
    read: wsdlx,
    addresses: ["https://www.w3.org/2007/06/wsdl/wsdl20-extensions.xsd"],
  },
  {
    name: "wsdl-2.0-soap.xsd",
    namespace: NS.wsoap,
    read: wsoap,
    addresses: ["https://www.w3.org/2007/06/wsdl/soap.xsd", "https://www.w3.org/2002/ws/desc/ns/soap.xsd"],
  },
  {
    name: "wsdl-2.0-http.xsd",
    namespace: NS.whttp,
    read: whttp,
    addresses: ["https://www.w3.org/2007/06/wsdl/http.xsd", "https://www.w3.org/2002/ws/desc/ns/http.xsd"],
  },
  {
    name: "wsdl-2.0-rpc.xsd",
    namespace: NS.wrpc,
    read: wrpc,
    addresses: ["https://www.w3.org/2007/06/wsdl/rpc.xsd", "https://www.w3.org/2002/ws/desc/ns/rpc.xsd"],
  },
  {
    name: "xml-schema.xsd",
    namespace: NS.xs,
    read: xs,
    addresses: [
      "https://www.w3.org/2001/XMLSchema.xsd",
      "https://www.w3.org/2009/XMLSchema/XMLSchema.xsd",
      "https://www.w3.org/2012/04/XMLSchema.xsd",
    ],
  },
];
