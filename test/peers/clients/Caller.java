import java.net.URL;
import java.util.*;
import javax.xml.ws.*;
import javax.xml.ws.handler.MessageContext;
import javax.xml.ws.soap.*;
import orders.*;

/** Calls the orders example, with a binary label added, through the classes of wsimport. Usage: Caller WSDL-URL */
public class Caller {

    public static void main(String[] args) throws Exception {
        OrderService service = new OrderService(new URL(args[0]));
        call("text", service.getOrdersSoap());
        call("addressed", service.getOrdersSoap12(new AddressingFeature(true, true)));
        call("mtom11", service.getOrdersSoap(new MTOMFeature()));
        call("mtom12", service.getOrdersSoap12(new MTOMFeature()));
    }

    static void call(String name, Orders port) throws Exception {
        Order order = port.getOrder("O-100042", new byte[5000]);
        Map<?, ?> headers = (Map<?, ?>) ((BindingProvider) port)
            .getResponseContext()
            .get(MessageContext.HTTP_RESPONSE_HEADERS);
        String type = ((List<?>) headers.get("Content-Type")).get(0).toString().split(";")[0];
        System.out.println(name + " " + type + " " + order.getStatus() + " " + (order.getLabel().length > 0));
        try {
            port.getOrder("42", new byte[1]);
        } catch (SOAPFaultException fault) {
            System.out.println(name + " " + fault.getFault().getFaultCodeAsQName().getLocalPart());
        }
    }
}
