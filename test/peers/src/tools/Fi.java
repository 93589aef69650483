package peers;

import com.sun.xml.fastinfoset.tools.FI_SAX_XML;
import com.sun.xml.fastinfoset.tools.XML_SAX_FI;

/** Converts between XML and Fast Infoset with the reference implementation. */
public class Fi {

    public static void main(String[] args) {
        try {
            switch (args.length == 1 ? args[0] : "") {
                case "encode" -> new XML_SAX_FI().parse(System.in, System.out);
                case "decode" -> new FI_SAX_XML().parse(System.in, System.out);
                default -> Usage.exit("fi encode|decode <in >out");
            }
            System.out.flush();
        } catch (Exception e) {
            System.err.println("fi: " + e);
            System.exit(1);
        }
    }
}
