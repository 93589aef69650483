package peers;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Filter;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;

/** Metro's attachment schemas import two public URLs. This points them at stand-ins, so clients stay on loopback. */
class LocalImports extends Filter {

    private final Map<String, String> moved = new HashMap<>();

    LocalImports(HttpServer server) {
        serve(
            server,
            "/xmlmime.xsd",
            "http://www.w3.org/2005/05/xmlmime",
            "http://www.w3.org/2005/05/xmlmime",
            "<attribute name='contentType' type='string'/><attribute name='expectedContentTypes' type='string'/>"
        );
        serve(
            server,
            "/ref.xsd",
            "http://ws-i.org/profiles/basic/1.1/swaref.xsd",
            "http://ws-i.org/profiles/basic/1.1/xsd",
            "<simpleType name='swaRef'><restriction base='anyURI'/></simpleType>"
        );
    }

    private void serve(HttpServer server, String path, String location, String namespace, String content) {
        String schema = "<schema xmlns='http://www.w3.org/2001/XMLSchema' targetNamespace='%s'>%s</schema>".formatted(
            namespace,
            content
        );
        server.createContext(path, http -> Loopback.reply(http, 200, "text/xml", schema.getBytes(UTF_8)));
        moved.put("schemaLocation=\"" + location, "schemaLocation=\"" + Loopback.url(server, path));
    }

    @Override
    public void doFilter(HttpExchange http, Chain chain) throws IOException {
        OutputStream out = http.getResponseBody();
        if (http.getRequestMethod().equals("GET")) http.setStreams(
            null,
            new ByteArrayOutputStream() {
                @Override
                public void close() throws IOException {
                    String text = toString(UTF_8);
                    reset();
                    for (var move : moved.entrySet()) text = text.replace(move.getKey(), move.getValue());
                    if (!text.isEmpty()) out.write(text.getBytes(UTF_8));
                    out.close();
                }
            }
        );
        chain.doFilter(http);
    }

    @Override
    public String description() {
        return "local imports";
    }
}
