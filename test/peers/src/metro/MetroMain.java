package peers;

import static javax.xml.ws.soap.SOAPBinding.SOAP12HTTP_BINDING;

import com.sun.net.httpserver.HttpContext;
import com.sun.net.httpserver.HttpServer;
import com.sun.xml.ws.developer.SchemaValidation;
import java.util.Map;
import java.util.TreeMap;
import java.util.logging.LogManager;
import javax.jws.WebService;
import javax.xml.ws.BindingType;
import javax.xml.ws.Endpoint;
import javax.xml.ws.soap.MTOM;

/** Publishes the Metro services on one loopback port. Wrapped operation names must be unique in this package. */
public class MetroMain {

    public static void main(String[] args) throws Exception {
        if (System.getenv("PEERS_DEBUG") == null) LogManager.getLogManager().reset();

        // Local classes are hidden from the annotation processor, which would generate their wrappers twice.
        @WebService(targetNamespace = Orders.NS)
        @SchemaValidation
        class Orders11 extends Orders {}
        @WebService(targetNamespace = Orders.NS)
        @SchemaValidation
        @BindingType(SOAP12HTTP_BINDING)
        class Orders12 extends Orders {}
        @WebService(targetNamespace = Binary.NS)
        @MTOM
        class Mtom11 extends Binary.Mtom {}
        @WebService(targetNamespace = Binary.NS)
        @MTOM
        @BindingType(SOAP12HTTP_BINDING)
        class Mtom12 extends Binary.Mtom {}
        @WebService(targetNamespace = Features.NS)
        @BindingType(SOAP12HTTP_BINDING)
        class Fi12 extends Features.Fi {}

        HttpServer server = Loopback.listen();
        LocalImports imports = new LocalImports(server);
        Map<String, String> urls = new TreeMap<>();
        Map.of(
            "soap11",
            new Orders11(),
            "soap12",
            new Orders12(),
            "rpc",
            new Features.Rpc(),
            "mtom11",
            new Mtom11(),
            "mtom12",
            new Mtom12(),
            "swaref",
            new Binary.SwaRef(),
            "wsa",
            new Features.Wsa(),
            "fi11",
            new Features.Fi(),
            "fi12",
            new Fi12(),
            "cookie",
            new Features.Cookie()
        ).forEach((name, service) -> {
            HttpContext context = server.createContext("/" + name);
            context.getFilters().add(imports);
            Endpoint.create(service).publish(context);
            urls.put("metro-" + name, Loopback.url(server, "/" + name));
        });
        Loopback.ready(urls);
    }
}
