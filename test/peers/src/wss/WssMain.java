package peers;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.*;
import javax.xml.namespace.QName;
import org.apache.ws.security.WSConstants;
import org.apache.ws.security.WSSecurityException;
import org.w3c.dom.Document;
import org.w3c.dom.Node;

/** SOAP 1.1 echo endpoints guarded by WSS4J. The reply lists what was verified. */
public class WssMain {

    static final String NS = "urn:peers:secure",
        XML = "text/xml; charset=utf-8";

    /** Prefixes the verified items must include, and the steps applied to the reply. */
    record Policy(List<String> required, List<String> reply) {}

    public static void main(String[] args) throws Exception {
        Path keys = Path.of(args[0]);
        Wss wss = new Wss(keys, "server");
        String wsdl = new String(WssMain.class.getResourceAsStream("/secure.wsdl").readAllBytes(), UTF_8);
        HttpServer server = Loopback.listen();
        Map<String, String> urls = new TreeMap<>(Map.of("wss-keys", keys.toUri().toString()));
        Map.of(
            "username",
            new Policy(List.of("username-"), List.of()),
            "signed",
            new Policy(List.of("signed:Timestamp", "signed:Body"), List.of("timestamp", "sign")),
            "encrypted",
            new Policy(List.of("encrypted:"), List.of("timestamp", "sign", "encrypt"))
        ).forEach((name, policy) -> {
            String url = Loopback.url(server, "/" + name);
            urls.put("wss-" + name, url);
            server.createContext("/" + name, http -> {
                if (http.getRequestMethod().equals("GET")) Loopback.reply(
                    http,
                    200,
                    XML,
                    wsdl.replace("@URL@", url).getBytes(UTF_8)
                );
                else handle(wss, policy, http);
            });
        });
        Loopback.ready(urls);
    }

    static void handle(Wss wss, Policy policy, HttpExchange http) throws IOException {
        try {
            Document request = Wss.parse(http.getRequestBody());
            Set<String> held = wss.verify(request, true, null);
            for (String need : policy.required)
                if (held.stream().noneMatch(item -> item.startsWith(need))) throw new WSSecurityException(
                    "Policy needs " + need + " but verified only " + held
                );
            Node text = request.getElementsByTagNameNS(NS, "text").item(0);
            if (text == null) throw new IllegalArgumentException("No {" + NS + "}text element");
            Document reply = Wss.parse(
                new ByteArrayInputStream(
                    envelope(
                        "<echoResponse xmlns='%s'><text>%s</text><verified>%s</verified></echoResponse>".formatted(
                            NS,
                            escape(text.getTextContent()),
                            String.join(" ", held)
                        )
                    )
                )
            );
            if (!policy.reply.isEmpty()) wss.secure(reply, policy.reply, Map.of());
            Loopback.reply(http, 200, XML, Wss.bytes(reply));
        } catch (Exception e) {
            QName code = !(e instanceof WSSecurityException failure)
                ? new QName(WSConstants.URI_SOAP11_ENV, "Client")
                : Objects.requireNonNullElse(failure.getFaultCode(), WSConstants.INVALID_SECURITY);
            Loopback.reply(
                http,
                500,
                XML,
                envelope(
                    "<s:Fault><faultcode xmlns:c='%s'>c:%s</faultcode><faultstring>%s</faultstring></s:Fault>".formatted(
                        code.getNamespaceURI(),
                        code.getLocalPart(),
                        escape(Wss.describe(e))
                    )
                )
            );
        }
    }

    static byte[] envelope(String body) {
        return "<s:Envelope xmlns:s='%s'><s:Body>%s</s:Body></s:Envelope>"
            .formatted(WSConstants.URI_SOAP11_ENV, body)
            .getBytes(UTF_8);
    }

    static String escape(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }
}
