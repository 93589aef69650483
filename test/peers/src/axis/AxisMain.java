package peers;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import javax.xml.soap.SOAPException;
import org.apache.axis.*;
import org.apache.axis.configuration.FileProvider;
import org.apache.axis.server.AxisServer;
import org.apache.axis.utils.XMLUtils;
import org.w3c.dom.Document;

/** The Axis 1.4 engine behind the JDK HTTP server, without the admin service or JWS handlers. */
public class AxisMain {

    public static void main(String[] args) throws Exception {
        AxisServer engine = new AxisServer(new FileProvider(AxisMain.class.getResourceAsStream("/people.wsdd")));
        HttpServer server = Loopback.listen();
        String url = Loopback.url(server, "/People");
        server.createContext("/People", http -> handle(engine, url, http));
        Loopback.ready(Map.of("axis-encoded", url));
    }

    static void handle(AxisServer engine, String url, HttpExchange http) throws IOException {
        MessageContext context = new MessageContext(engine);
        context.setProperty(MessageContext.TRANS_URL, url);
        int status = 200;
        try {
            context.setTargetService("People");
            if (http.getRequestMethod().equals("GET")) {
                engine.generateWSDL(context);
                String wsdl = XMLUtils.DocumentToString((Document) context.getProperty("WSDL"));
                Loopback.reply(http, 200, "text/xml; charset=utf-8", wsdl.getBytes(StandardCharsets.UTF_8));
                return;
            }
            // AxisServlet makes the same check.
            if (!http.getRequestHeaders().containsKey("SOAPAction")) throw new AxisFault(
                "Client.NoSOAPAction",
                "no SOAPAction header!",
                null,
                null
            );
            String type = http.getRequestHeaders().getFirst("Content-Type");
            context.setRequestMessage(new Message(http.getRequestBody(), false, type, null));
            engine.invoke(context);
        } catch (Exception e) {
            AxisFault fault = AxisFault.makeFault(e);
            fault.removeFaultDetail(Constants.QNAME_FAULTDETAIL_STACKTRACE);
            fault.removeHostname();
            context.setResponseMessage(new Message(fault));
            status = 500;
        }
        try {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            Message response = context.getResponseMessage();
            response.writeTo(out);
            Loopback.reply(http, status, response.getContentType(context.getSOAPConstants()), out.toByteArray());
        } catch (SOAPException e) {
            throw new IOException(e);
        }
    }
}
