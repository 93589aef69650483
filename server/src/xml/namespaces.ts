/** Every namespace that Castile knows, under the prefix that is customary for it. */
export const NS = {
  xml: "http://www.w3.org/XML/1998/namespace",
  xmlns: "http://www.w3.org/2000/xmlns/",
  xs: "http://www.w3.org/2001/XMLSchema",
  xsi: "http://www.w3.org/2001/XMLSchema-instance",
  vc: "http://www.w3.org/2007/XMLSchema-versioning",
  catalog: "urn:oasis:names:tc:entity:xmlns:xml:catalog",

  wsdl: "http://schemas.xmlsoap.org/wsdl/",
  soap: "http://schemas.xmlsoap.org/wsdl/soap/",
  soap12: "http://schemas.xmlsoap.org/wsdl/soap12/",
  http: "http://schemas.xmlsoap.org/wsdl/http/",
  mime: "http://schemas.xmlsoap.org/wsdl/mime/",
  wsdl2: "http://www.w3.org/ns/wsdl",
  wsdl2006: "http://www.w3.org/2006/01/wsdl",
  wsoap: "http://www.w3.org/ns/wsdl/soap",
  whttp: "http://www.w3.org/ns/wsdl/http",
  wrpc: "http://www.w3.org/ns/wsdl/rpc",
  wsdlx: "http://www.w3.org/ns/wsdl-extensions",

  soapenv: "http://schemas.xmlsoap.org/soap/envelope/",
  soapenc: "http://schemas.xmlsoap.org/soap/encoding/",
  env: "http://www.w3.org/2003/05/soap-envelope",
  enc: "http://www.w3.org/2003/05/soap-encoding",
  rpc: "http://www.w3.org/2003/05/soap-rpc",

  xmime: "http://www.w3.org/2005/05/xmlmime",
  xmime2004: "http://www.w3.org/2004/11/xmlmime",
  xop: "http://www.w3.org/2004/08/xop/include",
  swaref: "http://ws-i.org/profiles/basic/1.1/xsd",

  wsa: "http://www.w3.org/2005/08/addressing",
  wsa2004: "http://schemas.xmlsoap.org/ws/2004/08/addressing",
  wsaw: "http://www.w3.org/2006/05/addressing/wsdl",
  wsam: "http://www.w3.org/2007/05/addressing/metadata",
  wsap: "http://schemas.xmlsoap.org/ws/2004/08/addressing/policy",

  wsp: "http://www.w3.org/ns/ws-policy",
  wsp2004: "http://schemas.xmlsoap.org/ws/2004/09/policy",
  wsp2006: "http://www.w3.org/2006/07/ws-policy",
  sp: "http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702",
  sp2005: "http://schemas.xmlsoap.org/ws/2005/07/securitypolicy",
  sp13: "http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200802",
  wsoma: "http://schemas.xmlsoap.org/ws/2004/09/policy/optimizedmimeserialization",

  wsse: "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd",
  wsse11: "http://docs.oasis-open.org/wss/oasis-wss-wssecurity-secext-1.1.xsd",
  wsu: "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-utility-1.0.xsd",
  ds: "http://www.w3.org/2000/09/xmldsig#",
  ec: "http://www.w3.org/2001/10/xml-exc-c14n#",
  xenc: "http://www.w3.org/2001/04/xmlenc#",
  xenc11: "http://www.w3.org/2009/xmlenc11#",

  apachesoap: "http://xml.apache.org/xml-soap",
  diffgr: "urn:schemas-microsoft-com:xml-diffgram-v1",
  /** WCF's name for not using WS-Addressing, in which it may still write an Action. */
  wsaNone: "http://schemas.microsoft.com/ws/2005/05/addressing/none",
  ser: "http://schemas.microsoft.com/2003/10/Serialization/",
} as const;

const prefixes = new Map<string, string>(Object.entries(NS).map(([prefix, namespace]) => [namespace, prefix]));

export function customaryPrefix(namespace: string): string | undefined {
  return prefixes.get(namespace);
}
