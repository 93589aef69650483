package peers;

import com.sun.istack.ByteArrayDataSource;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import javax.activation.DataHandler;
import javax.annotation.Resource;
import javax.jws.*;
import javax.xml.bind.annotation.*;
import javax.xml.ws.*;

/** Attachment services. Byte i of a download is i % 251. */
public class Binary {

    static final String NS = "urn:peers:binary",
        OCTETS = "application/octet-stream";

    public static class Receipt {

        public int length;
        public String sha256;
        /** Tells a real multipart request from inline base64, which Metro also accepts. */
        public String requestType;
    }

    @WebService(targetNamespace = NS)
    public static class Mtom {

        @Resource
        WebServiceContext context;

        public Receipt upload(@WebParam(name = "data") @XmlMimeType(OCTETS) DataHandler data) {
            return receipt(data, context);
        }

        @XmlMimeType(OCTETS)
        public DataHandler download(@WebParam(name = "size") int size) {
            return bytes(size);
        }
    }

    @WebService(targetNamespace = NS)
    public static class SwaRef {

        @Resource
        WebServiceContext context;

        public Receipt attach(@WebParam(name = "data") @XmlAttachmentRef DataHandler data) {
            return receipt(data, context);
        }

        @XmlAttachmentRef
        public DataHandler fetch(@WebParam(name = "size") int size) {
            return bytes(size);
        }
    }

    static Receipt receipt(DataHandler data, WebServiceContext context) {
        if (data == null) throw new WebServiceException("No data");
        try (InputStream in = data.getInputStream()) {
            byte[] bytes = in.readAllBytes();
            Receipt receipt = new Receipt();
            receipt.length = bytes.length;
            receipt.sha256 = HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
            receipt.requestType = Features.header(context, "Content-Type").split(";")[0];
            return receipt;
        } catch (IOException | NoSuchAlgorithmException e) {
            throw new WebServiceException(e);
        }
    }

    static DataHandler bytes(int size) {
        if (size < 0 || size > 100 << 20) throw new WebServiceException("size must be 0 to 100 MiB");
        byte[] bytes = new byte[size];
        for (int i = 0; i < size; i++) bytes[i] = (byte) (i % 251);
        return new DataHandler(new ByteArrayDataSource(bytes, OCTETS));
    }
}
