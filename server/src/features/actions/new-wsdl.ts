import type { SoapVersion } from "../../wsdl/model";
import { type QName, qname } from "../../xml/names";
import { writeXml } from "../../xml/writer";
import { requireName, wrapperDraft } from "./add-operation";
import { binding11, port11 } from "./generate-binding";
import { wsdl11, xs } from "./places";

/** A whole document/literal contract with one operation, ready to be mocked and called. */
export function newWsdl(
  name: string,
  version: SoapVersion,
  targetNamespace = `urn:example:${encodeURIComponent(name.toLowerCase())}`,
): string {
  requireName(name);
  const own = (localName: string): QName => qname(targetNamespace, localName);
  const binding = own(`${name}Soap${version === "1.2" ? "12" : ""}`);
  const definitions = wsdl11("definitions", { name, targetNamespace }, [
    wsdl11("types", {}, [
      xs("schema", { targetNamespace, elementFormDefault: "qualified" }, [
        wrapperDraft("echo", "text"),
        wrapperDraft("echoResponse", "text"),
      ]),
    ]),
    wsdl11("message", { name: "echoRequest" }, [wsdl11("part", { name: "parameters", element: own("echo") })]),
    wsdl11("message", { name: "echoResponse" }, [wsdl11("part", { name: "parameters", element: own("echoResponse") })]),
    wsdl11("portType", { name }, [
      wsdl11("operation", { name: "echo" }, [
        wsdl11("documentation", {}, ["Answers with the text that it is given."]),
        wsdl11("input", { message: own("echoRequest") }),
        wsdl11("output", { message: own("echoResponse") }),
      ]),
    ]),
    binding11(binding, own(name), [{ name: "echo", pattern: "request-response", faults: [] }], version, false),
    wsdl11("service", { name: name.endsWith("Service") ? name : `${name}Service` }, [
      port11(binding.localName, binding, version),
    ]),
  ]);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${writeXml(definitions, { preferred: new Map([[targetNamespace, "tns"]]) })}\n`;
}
