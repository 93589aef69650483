package peers;

import java.nio.file.Path;
import java.util.*;
import org.w3c.dom.Document;

/** `wss secure` and `wss verify`: an envelope on stdin, the result on stdout. */
public class WssCommand {

    public static void main(String[] args) throws Exception {
        if (args.length < 2 || !Set.of("secure", "verify").contains(args[0])) Usage.exit(
            "wss secure DIR STEP... [OPTION=VALUE...] | wss verify DIR [OPTION=VALUE...]"
        );
        List<String> steps = new ArrayList<>();
        Map<String, String> options = new HashMap<>();
        for (int i = 2; i < args.length; i++) {
            String[] pair = args[i].split("=", 2);
            if (pair.length == 2) options.put(pair[0], pair[1]);
            else steps.add(args[i]);
        }
        boolean secure = args[0].equals("secure");
        Wss wss = new Wss(Path.of(args[1]), options.getOrDefault("as", secure ? "client" : "server"));
        if (secure) {
            Document doc = Wss.parse(System.in);
            wss.secure(doc, steps, options);
            System.out.writeBytes(Wss.bytes(doc));
            return;
        }
        try {
            Document doc = Wss.parse(System.in);
            Set<String> held = wss.verify(doc, !"false".equals(options.get("bsp")));
            System.out.println(Json.of(Map.of("ok", true, "verified", held, "xml", new String(Wss.bytes(doc)))));
        } catch (Exception e) {
            System.out.println(Json.of(Map.of("ok", false, "error", Wss.describe(e))));
            System.exit(1);
        }
    }
}
