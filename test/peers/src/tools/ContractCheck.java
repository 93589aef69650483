package peers;

import java.io.*;
import java.net.URI;
import java.util.*;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.transform.*;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.*;
import javax.xml.validation.*;
import org.apache.xerces.dom.DOMInputImpl;
import org.apache.xerces.jaxp.validation.XMLSchemaFactory;
import org.w3c.dom.*;
import org.w3c.dom.ls.LSInput;

/** Compiles a WSDL 1.1 contract's schemas with Xerces-J, and validates document/literal envelopes by them. */
public class ContractCheck {

    static final String XS = "http://www.w3.org/2001/XMLSchema",
        WSDL = "http://schemas.xmlsoap.org/wsdl/";
    static final String XMLNS = "http://www.w3.org/2000/xmlns/",
        FEATURES = "http://apache.org/xml/features/";
    static final Map<String, String> CATALOG = new HashMap<>();

    /** Texts of inline schemas and of the wrappers that join them, by made-up address. */
    final Map<String, String> texts = new HashMap<>();
    final Map<String, List<String>> inlineByNamespace = new LinkedHashMap<>();
    final Set<String> seen = new HashSet<>();
    final XsdCheck problems = new XsdCheck();
    final String path;

    public static void main(String[] catalogs) throws Exception {
        for (String catalog : catalogs) {
            URI base = new File(catalog).getCanonicalFile().toURI();
            for (Element entry : children(parse(base.toString())))
                CATALOG.put(entry.getAttribute("name"), base.resolve(entry.getAttribute("uri")).toString());
        }
        ContractCheck contract = null;
        for (String line : (Iterable<String>) new BufferedReader(new InputStreamReader(System.in)).lines()::iterator) {
            String[] job = line.split("\t");
            if (contract == null || !contract.path.equals(job[0])) contract = new ContractCheck(job[0]);
            Map<String, Object> out = new LinkedHashMap<>();
            out.put("contract", job[0]);
            out.put("envelope", job.length > 1 ? job[1] : null);
            out.put("schemaValid", contract.problems.errors.isEmpty());
            out.put("errors", job.length > 1 ? contract.validate(job[1]) : contract.problems.errors);
            System.out.println(Json.of(out));
        }
    }

    ContractCheck(String path) {
        this.path = path;
        try {
            collect(new File(path).getCanonicalFile().toURI().toString());
            SchemaFactory factory = new XMLSchemaFactory();
            factory.setFeature(FEATURES + "validation/schema-full-checking", System.getenv("STRICT") != null);
            factory.setFeature(FEATURES + "honour-all-schemaLocations", true);
            factory.setResourceResolver((type, namespace, id, location, base) ->
                resolve(type, namespace, location, base)
            );
            factory.setErrorHandler(problems);
            problems.schema = factory.newSchema(new StreamSource(new StringReader(master()), "file:/master"));
        } catch (Exception e) {
            problems.errors.add(XsdCheck.describe(e));
        }
    }

    void collect(String address) throws Exception {
        if (!seen.add(address)) return;
        Element root = parse(address);
        if (XS.equals(root.getNamespaceURI())) inlineOf(root).add(address);
        else if (!WSDL.equals(root.getNamespaceURI())) throw new IOException("not WSDL 1.1: " + address);
        else for (Element child : children(root)) {
            if (child.getLocalName().equals("import")) collect(locate(child.getAttribute("location"), address));
            if (child.getLocalName().equals("types")) for (Element schema : children(child))
                if (XS.equals(schema.getNamespaceURI())) lift(schema, address);
        }
    }

    /** Makes an inline schema a document of its own, with the prefixes that it inherits. */
    void lift(Element schema, String address) throws TransformerException {
        for (Node outer = schema.getParentNode(); outer instanceof Element; outer = outer.getParentNode()) for (
            int i = 0;
            i < outer.getAttributes().getLength();
            i++
        ) {
            Node a = outer.getAttributes().item(i);
            if (XMLNS.equals(a.getNamespaceURI()) && !schema.hasAttribute(a.getNodeName())) schema.setAttributeNS(
                XMLNS,
                a.getNodeName(),
                a.getNodeValue()
            );
        }
        StringWriter text = new StringWriter();
        TransformerFactory.newDefaultInstance()
            .newTransformer()
            .transform(new DOMSource(schema), new StreamResult(text));
        String name = address + ".inline" + texts.size();
        texts.put(name, text.toString());
        inlineOf(schema).add(name);
    }

    List<String> inlineOf(Element schema) {
        return inlineByNamespace.computeIfAbsent(schema.getAttribute("targetNamespace"), n -> new ArrayList<>());
    }

    /** One schema that imports a wrapper per namespace; each wrapper includes that namespace's inline schemas. */
    String master() {
        StringBuilder imports = new StringBuilder();
        inlineByNamespace.forEach((namespace, parts) -> {
            StringBuilder includes = new StringBuilder();
            for (String part : parts) includes.append("<include" + attribute("schemaLocation", part) + "/>");
            texts.put(wrapper(namespace), schemaText(namespace, includes));
            imports.append("<import" + attribute("namespace", namespace) + "/>");
        });
        return schemaText("urn:peers:master", imports);
    }

    LSInput resolve(String type, String namespace, String location, String base) {
        if (!XS.equals(type)) return new DOMInputImpl(null, location, base, new StringReader(""), null);
        String key = namespace == null ? "" : namespace;
        // A standard namespace loads once, however many copies of its schema the contract carries.
        boolean standard =
            key.startsWith("http://www.w3.org/") && CATALOG.containsKey(key) && !inlineByNamespace.containsKey(key);
        String address =
            !standard && location != null && !location.isBlank()
                ? locate(location, base)
                : inlineByNamespace.containsKey(key)
                  ? wrapper(key)
                  : CATALOG.get(key);
        if (address == null) return null;
        LSInput input = new DOMInputImpl(null, address, null);
        if (texts.containsKey(address)) input.setCharacterStream(new StringReader(texts.get(address)));
        return input;
    }

    List<String> validate(String envelope) {
        XsdCheck result = new XsdCheck();
        try {
            Validator validator = problems.schema.newValidator();
            validator.setResourceResolver(XsdCheck.LOCAL_ONLY);
            validator.setErrorHandler(result);
            for (Element section : children(parse(new File(envelope).toURI().toString())))
                for (Element block : children(section)) {
                    // SOAP's own attributes and WS-* header blocks are not the contract's to declare.
                    block.removeAttributeNS(section.getNamespaceURI(), "mustUnderstand");
                    int before = result.errors.size();
                    validator.validate(new DOMSource(block));
                    boolean undeclared =
                        result.errors.size() > before && result.errors.get(before).contains("cvc-elt.1");
                    if (undeclared && section.getLocalName().equals("Header")) result.errors
                        .subList(before, result.errors.size())
                        .clear();
                }
        } catch (Exception e) {
            result.errors.add(XsdCheck.describe(e));
        }
        return result.errors;
    }

    static String locate(String location, String base) {
        String address = URI.create(base).resolve(location.strip().replace('\\', '/').replace(" ", "%20")).toString();
        address = CATALOG.getOrDefault(address, address).replaceFirst("^file:///", "file:/");
        if (!address.matches("file:/[^/].*")) throw new IllegalArgumentException("not a local file: " + location);
        return address;
    }

    static Element parse(String address) throws Exception {
        DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
        factory.setFeature(FEATURES + "nonvalidating/load-external-dtd", false);
        factory.setFeature("http://xml.org/sax/features/external-general-entities", false);
        factory.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
        var builder = factory.newDocumentBuilder();
        builder.setErrorHandler(new XsdCheck());
        return builder.parse(address).getDocumentElement();
    }

    static List<Element> children(Element parent) {
        List<Element> all = new ArrayList<>();
        for (Node n = parent.getFirstChild(); n != null; n = n.getNextSibling()) if (n instanceof Element e) all.add(e);
        return all;
    }

    static String wrapper(String namespace) {
        return "file:/namespace/" + UUID.nameUUIDFromBytes(namespace.getBytes());
    }

    static String schemaText(String namespace, CharSequence content) {
        return "<schema xmlns='" + XS + "'" + attribute("targetNamespace", namespace) + ">" + content + "</schema>";
    }

    static String attribute(String name, String value) {
        return value.isEmpty() ? "" : " " + name + "=\"" + value.replace("&", "&amp;").replace("\"", "&quot;") + "\"";
    }
}
