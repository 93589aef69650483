package peers;

import com.sun.net.httpserver.HttpExchange;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.annotation.Resource;
import javax.jws.*;
import javax.jws.soap.SOAPBinding;
import javax.xml.ws.*;
import javax.xml.ws.soap.Addressing;
import javax.xml.ws.soap.AddressingFeature;

/** Services that each exercise one protocol feature. */
public class Features {

    static final String NS = "urn:peers:small";

    @WebService(targetNamespace = NS)
    @SOAPBinding(style = SOAPBinding.Style.RPC)
    public static class Rpc {

        public int subtract(@WebParam(name = "a") int a, @WebParam(name = "b") int b) {
            return a - b;
        }

        public Orders.Line echoLine(@WebParam(name = "line") Orders.Line line) {
            return line;
        }
    }

    /** Anonymous replies only, so a ReplyTo never makes the server call out. */
    @WebService(targetNamespace = NS)
    @Addressing(required = true, responses = AddressingFeature.Responses.ANONYMOUS)
    public static class Wsa {

        @Action(input = NS + ":ping", output = NS + ":pingResponse")
        public String ping(@WebParam(name = "text") String text) {
            return text;
        }
    }

    /** Metro negotiates Fast Infoset by Content-Type and Accept. */
    @WebService(targetNamespace = NS)
    public static class Fi {

        @Resource
        WebServiceContext context;

        public String echo(@WebParam(name = "text") String text) {
            return text;
        }

        public String requestType() {
            return header(context, "Content-Type");
        }
    }

    /** Counts calls per cookie. Standalone Metro has no HttpSession, so the cookie is set here. */
    @WebService(targetNamespace = NS)
    public static class Cookie {

        @Resource
        WebServiceContext context;

        private final Map<String, Integer> counts = new ConcurrentHashMap<>();

        public int count() {
            Matcher sent = Pattern.compile("JSESSIONID=([\\w-]+)").matcher(header(context, "Cookie"));
            if (sent.find() && counts.containsKey(sent.group(1))) return counts.merge(sent.group(1), 1, Integer::sum);
            String id = UUID.randomUUID().toString();
            exchange(context)
                .getResponseHeaders()
                .add("Set-Cookie", "JSESSIONID=" + id + "; Path=/cookie; HttpOnly");
            return counts.merge(id, 1, Integer::sum);
        }
    }

    static HttpExchange exchange(WebServiceContext context) {
        return (HttpExchange) context.getMessageContext().get("com.sun.xml.ws.http.exchange");
    }

    static String header(WebServiceContext context, String name) {
        String value = exchange(context).getRequestHeaders().getFirst(name);
        return value == null ? "" : value;
    }
}
