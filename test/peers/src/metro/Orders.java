package peers;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import javax.jws.*;
import javax.xml.bind.annotation.*;
import javax.xml.datatype.XMLGregorianCalendar;
import javax.xml.ws.WebFault;

/** Document/literal wrapped. Wrapper children are unqualified, type members qualified. */
@WebService(targetNamespace = Orders.NS)
public class Orders {

    static final String NS = "urn:peers:orders";

    public enum Priority {
        LOW,
        NORMAL,
        HIGH,
    }

    public static class Order {

        @XmlAttribute(required = true)
        public int id;

        @XmlElement(required = true)
        public Priority priority;

        @XmlElement(required = true)
        @XmlSchemaType(name = "dateTime")
        public XMLGregorianCalendar placed;

        @XmlElement(required = true)
        public List<Line> line = new ArrayList<>();

        @XmlElement(required = true, nillable = true)
        public String note;

        @XmlElement(required = true)
        public Payment payment;

        public BigDecimal total;
    }

    public static class Line {

        @XmlElement(required = true)
        public String sku;

        public int quantity;

        @XmlElement(required = true)
        public BigDecimal price;
    }

    /** Abstract, so a request must choose a subtype with xsi:type. */
    @XmlSeeAlso({ Card.class, Transfer.class })
    public abstract static class Payment {

        @XmlElement(required = true)
        public String payer;
    }

    public static class Card extends Payment {

        @XmlElement(required = true)
        public String number;
    }

    public static class Transfer extends Payment {

        @XmlElement(required = true)
        public String iban;
    }

    public static class Refusal {

        public int orderId;
        public String reason;
    }

    @WebFault(name = "OrderFault", targetNamespace = NS)
    public static class OrderFault extends Exception {

        private final Refusal info;

        public OrderFault(String message, Refusal info) {
            super(message);
            this.info = info;
        }

        public Refusal getFaultInfo() {
            return info;
        }
    }

    private volatile String lastEvent;

    @WebMethod(action = NS + ":placeOrder")
    public Order placeOrder(@WebParam(name = "order") @XmlElement(required = true) Order order) {
        order.total = order.line
            .stream()
            .map(line -> line.price.multiply(BigDecimal.valueOf(line.quantity)))
            .reduce(BigDecimal.ZERO, BigDecimal::add);
        return order;
    }

    @WebMethod(action = NS + ":cancelOrder")
    public void cancelOrder(@WebParam(name = "id") int id) throws OrderFault {
        Refusal refusal = new Refusal();
        refusal.orderId = id;
        refusal.reason = "already shipped";
        throw new OrderFault("Cannot cancel order " + id, refusal);
    }

    @WebMethod(action = NS + ":whoAmI")
    public String whoAmI(@WebParam(name = "tenant", header = true, targetNamespace = NS) String tenant) {
        return tenant;
    }

    @Oneway
    @WebMethod(action = NS + ":logEvent")
    public void logEvent(@WebParam(name = "text") String text) {
        lastEvent = text;
    }

    @WebMethod(action = NS + ":lastEvent")
    public String lastEvent() {
        return lastEvent;
    }
}
