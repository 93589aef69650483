package peers;

import java.io.*;
import java.util.*;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.*;
import org.apache.xerces.jaxp.validation.XMLSchemaFactory;
import org.w3c.dom.ls.LSResourceResolver;
import org.xml.sax.*;
import org.xml.sax.helpers.DefaultHandler;

/** Checks XSD 1.0 schemas and instances with Xerces-J. Prints one JSON line per check. */
public class XsdCheck extends DefaultHandler {

    /** Lets Xerces load local files only. */
    static final LSResourceResolver LOCAL_ONLY = (type, namespace, publicId, location, base) -> {
        if (
            location != null && location.strip().matches("(?is)(?!file:/(//)?[^/])([a-z][\\w+.-]*:|[/\\\\]{2}).*")
        ) throw new IllegalArgumentException("not a local file: " + location);
        return null;
    };
    static final Map<String, XsdCheck> SCHEMAS = new HashMap<>();
    static boolean allValid = true;

    final List<String> errors = new ArrayList<>(),
        warnings = new ArrayList<>();
    Schema schema;

    public static void main(String[] args) throws IOException {
        if (args.length == 0) Usage.exit("xsd-check SCHEMA [INSTANCE...] | xsd-check -");
        if (args[0].equals("-")) new BufferedReader(new InputStreamReader(System.in))
            .lines()
            .filter(line -> !line.isBlank())
            .map(line -> line.split("\t"))
            .forEach(job -> check(job[0], job.length > 1 ? job[1] : null));
        else if (args.length == 1) check(args[0], null);
        else for (int i = 1; i < args.length; i++) check(args[0], args[i]);
        System.exit(allValid ? 0 : 1);
    }

    static void check(String schema, String instance) {
        if (SCHEMAS.size() > 100) SCHEMAS.clear();
        XsdCheck compiled = SCHEMAS.computeIfAbsent(schema, XsdCheck::compile);
        boolean schemaValid = compiled.errors.isEmpty();
        XsdCheck result = instance != null && schemaValid ? validate(compiled.schema, instance) : compiled;
        allValid &= result.errors.isEmpty();
        Map<String, Object> out = new LinkedHashMap<>();
        out.put("schema", schema);
        out.put("instance", instance);
        out.put("schemaValid", schemaValid);
        out.put("valid", result.errors.isEmpty());
        out.put("errors", result.errors);
        out.put("warnings", result.warnings);
        System.out.println(Json.of(out));
    }

    static XsdCheck compile(String path) {
        XsdCheck result = new XsdCheck();
        try {
            SchemaFactory factory = new XMLSchemaFactory();
            factory.setFeature("http://apache.org/xml/features/validation/schema-full-checking", true);
            factory.setFeature("http://apache.org/xml/features/honour-all-schemaLocations", true);
            factory.setResourceResolver(LOCAL_ONLY);
            factory.setErrorHandler(result);
            result.schema = factory.newSchema(new File(path));
        } catch (Exception | VirtualMachineError e) {
            // Xerces runs out of memory on huge maxOccurs
            result.errors.add(describe(e));
        }
        return result;
    }

    static XsdCheck validate(Schema schema, String path) {
        XsdCheck result = new XsdCheck();
        try {
            Validator validator = schema.newValidator();
            validator.setResourceResolver(LOCAL_ONLY);
            validator.setErrorHandler(result);
            validator.validate(new StreamSource(new File(path)));
        } catch (Exception | VirtualMachineError e) {
            result.errors.add(describe(e));
        }
        return result;
    }

    static String describe(Throwable e) {
        if (!(e instanceof SAXParseException at)) return e.toString();
        return at.getSystemId() + ":" + at.getLineNumber() + ":" + at.getColumnNumber() + ": " + at.getMessage();
    }

    @Override
    public void error(SAXParseException e) {
        errors.add(describe(e));
    }

    @Override
    public void warning(SAXParseException e) {
        warnings.add(describe(e));
    }
}
