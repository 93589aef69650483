package peers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.*;
import java.nio.file.Path;
import java.util.*;
import org.w3c.dom.Document;

/**
 * `wss secure` and `wss verify`: an envelope on stdin, the result on stdout.
 * `wss batch`: a job a line (envelope in base64, command, words, with tabs between), each answered by a line of JSON.
 */
public class WssCommand {

    private static final Map<String, Wss> identities = new HashMap<>();

    public static void main(String[] args) throws Exception {
        if (args.length < 2 || !Set.of("secure", "verify", "batch").contains(args[0])) Usage.exit(
            "wss secure DIR STEP... [OPTION=VALUE...] | wss verify DIR [OPTION=VALUE...] | wss batch DIR"
        );
        Path keys = Path.of(args[1]);
        PrintStream out = new PrintStream(System.out, true, UTF_8);
        if (args[0].equals("batch")) {
            BufferedReader jobs = new BufferedReader(new InputStreamReader(System.in, UTF_8));
            for (String line; (line = jobs.readLine()) != null; ) {
                String[] job = line.split("\t");
                InputStream envelope = new ByteArrayInputStream(Base64.getDecoder().decode(job[0]));
                out.println(Json.of(run(job[1], keys, Arrays.copyOfRange(job, 2, job.length), envelope)));
            }
            return;
        }
        Map<String, Object> result = run(args[0], keys, Arrays.copyOfRange(args, 2, args.length), System.in);
        if (args[0].equals("verify")) out.println(Json.of(result));
        else if (result.containsKey("xml")) out.print(result.get("xml"));
        else System.err.println(result.get("error"));
        if (result.containsKey("error")) System.exit(1);
    }

    static Map<String, Object> run(String command, Path keys, String[] words, InputStream envelope) {
        List<String> steps = new ArrayList<>();
        Map<String, String> options = new HashMap<>();
        for (String word : words) {
            String[] pair = word.split("=", 2);
            if (pair.length == 2) options.put(pair[0], pair[1]);
            else steps.add(word);
        }
        boolean secure = command.equals("secure");
        String self = options.getOrDefault("as", secure ? "client" : "server");
        try {
            if (!identities.containsKey(self)) identities.put(self, new Wss(keys, self));
            Wss wss = identities.get(self);
            Document doc = Wss.parse(envelope);
            Set<String> held = Set.of();
            if (secure) wss.secure(doc, steps, options);
            else held = wss.verify(doc, !"false".equals(options.get("bsp")), options.get("actor"));
            return Map.of("ok", true, "verified", held, "xml", new String(Wss.bytes(doc), UTF_8));
        } catch (Exception e) {
            return Map.of("ok", false, "error", Wss.describe(e));
        }
    }
}
