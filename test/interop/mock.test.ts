import { readdirSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, expect, test } from "vitest";
import { NS } from "../../server/src/xml/namespaces";
import { ORDERS, startMock } from "../mock/calls";
import { hasPeers } from "../peers/peers";
import { projectRoot, temporaryFolder } from "../support/cli";
import { succeed } from "../support/clone";

const peers = join(projectRoot, "test/peers");
const client = (name: string) => join(peers, "clients", name);

describe.skipIf(!hasPeers)("other clients load the mock's contract, call it and read the answer", () => {
  test("zeep, over both versions of SOAP", async () => {
    const { url, folder } = await startMock(ORDERS);
    expect(JSON.parse(await succeed(folder, "/usr/bin/python3", "-B", client("orders.py"), `${url}?wsdl`))).toEqual([
      { status: "placed", oneWay: null, fault: expect.stringMatching(/Client .*"42"/) },
      { status: "placed", oneWay: null, fault: expect.stringMatching(/Sender .*"42"/) },
    ]);
  });

  test("zeep, where the contract has no service and imports a built-in vocabulary", async () => {
    const imported = `<xs:import namespace="${NS.wsse}" schemaLocation="${NS.wsse}"/>`;
    const wsdl = ORDERS["orders.wsdl"]
      .replace(/<wsdl:service.*<\/wsdl:service>/s, "")
      .replace("<xs:include", `${imported}$&`);
    const { url, folder } = await startMock({ ...ORDERS, "orders.wsdl": wsdl });
    // Only then is it safe to let zeep follow the locations.
    expect(await (await fetch(`${url}?wsdl`)).text()).not.toMatch(/ocation="(?!http:..127.0.0.1)/);
    const script = "import sys, zeep; print(zeep.Client(sys.argv[1]).service.getOrder('O-100042').status)";
    expect(await succeed(folder, "/usr/bin/python3", "-B", "-c", script, `${url}?wsdl`)).toBe("placed\n");
  });

  test("PHP's SoapClient, rpc/encoded", async () => {
    const { url, folder } = await startMock({ "stock.wsdl": readFileSync(join(peers, "src/php/stock.wsdl")) });
    const { total, twice, fault } = JSON.parse(await succeed(folder, "php", client("stock.php"), `${url}?wsdl`));
    expect(total).toEqual(expect.any(Number));
    expect(twice[0]).toEqual({ name: expect.any(String), count: expect.any(Number) });
    expect(fault).toContain('"many"');
  });

  test("wsimport's, with WS-Addressing and with MTOM", async () => {
    const label = '<xs:element name="label" type="xs:base64Binary"/>';
    const xsd = ORDERS["orders.xsd"].replace(/(?:"getOrder"|"Order")>.*?(?=<\/xs:sequence>)/gs, `$&${label}`);
    const { url } = await startMock({ ...ORDERS, "orders.xsd": xsd });
    const cwd = temporaryFolder();
    const classPath = [".", "/usr/share/java/jaxws-rt.jar", "/usr/share/java/javax.activation.jar"].join(delimiter);
    await succeed(cwd, "wsimport", "-quiet", "-extension", "-Xnocompile", "-p", "orders", `${url}?wsdl`);
    const sources = readdirSync(join(cwd, "orders")).map((name) => join("orders", name));
    await succeed(
      cwd,
      "javac",
      "-J-XX:TieredStopAtLevel=1",
      "-proc:none",
      "-cp",
      classPath,
      "-d",
      ".",
      client("Caller.java"),
      ...sources,
    );
    const lines = await succeed(cwd, "java", "-XX:TieredStopAtLevel=1", "-cp", classPath, "Caller", `${url}?wsdl`);
    expect(lines.trim().split("\n")).toEqual([
      "text text/xml PLACED true",
      "text Client",
      "addressed application/soap+xml PLACED true",
      "addressed Sender",
      "mtom11 multipart/related PLACED true",
      "mtom11 Client",
      "mtom12 multipart/related PLACED true",
      "mtom12 Sender",
    ]);
  });
});
