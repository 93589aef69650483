package peers;

import java.io.*;
import java.nio.file.*;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.*;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.apache.ws.security.*;
import org.apache.ws.security.cache.MemoryReplayCache;
import org.apache.ws.security.components.crypto.Merlin;
import org.apache.ws.security.handler.RequestData;
import org.apache.ws.security.message.*;
import org.apache.ws.security.util.WSSecurityUtil;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

/** Applies and verifies WS-Security with WSS4J, as one of the identities that keys.ts makes. */
final class Wss {

    static final String USER = "alice",
        PASSWORD = "wonderland",
        STORE_PASSWORD = "changeit";
    static final Map<String, Integer> KEY_IDS = Map.of(
        "bst",
        WSConstants.BST_DIRECT_REFERENCE,
        "issuer",
        WSConstants.ISSUER_SERIAL,
        "ski",
        WSConstants.SKI_KEY_IDENTIFIER,
        "thumbprint",
        WSConstants.THUMBPRINT_IDENTIFIER,
        "x509",
        WSConstants.X509_KEY_IDENTIFIER
    );
    static final Map<String, String> ALGORITHMS = Map.ofEntries(
        Map.entry("rsa-sha1", WSConstants.RSA_SHA1),
        Map.entry("rsa-sha256", "http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"),
        Map.entry("rsa-sha384", "http://www.w3.org/2001/04/xmldsig-more#rsa-sha384"),
        Map.entry("rsa-sha512", "http://www.w3.org/2001/04/xmldsig-more#rsa-sha512"),
        Map.entry("sha384", "http://www.w3.org/2001/04/xmldsig-more#sha384"),
        Map.entry("sha512", WSConstants.ENC_NS + "sha512"),
        Map.entry("aes192-cbc", WSConstants.AES_192),
        Map.entry("aes192-gcm", WSConstants.AES_192_GCM),
        Map.entry("rsa-oaep-sha256", WSConstants.KEYTRANSPORT_RSAOEP),
        Map.entry("sha1", WSConstants.SHA1),
        Map.entry("sha256", WSConstants.ENC_NS + "sha256"),
        Map.entry("3des", WSConstants.TRIPLE_DES),
        Map.entry("aes128-cbc", WSConstants.AES_128),
        Map.entry("aes256-cbc", WSConstants.AES_256),
        Map.entry("aes128-gcm", WSConstants.AES_128_GCM),
        Map.entry("aes256-gcm", WSConstants.AES_256_GCM),
        Map.entry("rsa-oaep", WSConstants.KEYTRANSPORT_RSAOEP),
        Map.entry("rsa-1_5", WSConstants.KEYTRANSPORT_RSA15)
    );

    private final Merlin crypto = new Merlin();
    private final MemoryReplayCache nonces = new MemoryReplayCache();
    private final String self, peer;

    Wss(Path keys, String self) throws Exception {
        WSSConfig.init();
        this.self = self;
        peer = self.equals("server") ? "client" : "server";
        crypto.setKeyStore(KeyStore.getInstance(keys.resolve(self + ".p12").toFile(), STORE_PASSWORD.toCharArray()));
        KeyStore trusted = KeyStore.getInstance("JKS");
        trusted.load(null, null);
        try (InputStream in = Files.newInputStream(keys.resolve(peer + ".crt"))) {
            trusted.setCertificateEntry(peer, CertificateFactory.getInstance("X.509").generateCertificate(in));
        }
        crypto.setTrustStore(trusted);
    }

    /** Applies the steps in order. A signature covers the Body and any Timestamp added before it; `header=NAME` has that block signed and encrypted too. */
    void secure(Document doc, List<String> steps, Map<String, String> options) throws Exception {
        WSSecHeader header = new WSSecHeader();
        header.insertSecurityHeader(doc);
        List<WSEncryptionPart> signed = new ArrayList<>();
        signed.add(new WSEncryptionPart("Body", doc.getDocumentElement().getNamespaceURI(), ""));
        if (options.containsKey("header")) signed.add(part(doc, options.get("header"), ""));
        for (String step : steps) {
            switch (step) {
                case "username-text", "username-digest" -> {
                    WSSecUsernameToken token = new WSSecUsernameToken();
                    token.setPasswordType(
                        step.endsWith("text") ? WSConstants.PASSWORD_TEXT : WSConstants.PASSWORD_DIGEST
                    );
                    token.setUserInfo(USER, options.getOrDefault("password", PASSWORD));
                    token.build(doc, header);
                }
                case "timestamp" -> {
                    WSSecTimestamp timestamp = new WSSecTimestamp();
                    timestamp.setTimeToLive(Integer.parseInt(options.getOrDefault("ttl", "300")));
                    timestamp.build(doc, header);
                    signed.add(new WSEncryptionPart(timestamp.getId()));
                }
                case "sign" -> {
                    WSSecSignature signature = new WSSecSignature();
                    signature.setUserInfo(self, STORE_PASSWORD);
                    signature.setKeyIdentifierType(pick(KEY_IDS, options.getOrDefault("keyid", "bst")));
                    signature.setSignatureAlgorithm(pick(ALGORITHMS, options.getOrDefault("signature", "rsa-sha256")));
                    signature.setDigestAlgo(pick(ALGORITHMS, options.getOrDefault("digest", "sha256")));
                    signature.setParts(signed);
                    signature.build(doc, crypto, header);
                }
                case "encrypt" -> {
                    WSSecEncrypt encrypt = new WSSecEncrypt();
                    encrypt.setUserInfo(peer);
                    encrypt.setKeyIdentifierType(pick(KEY_IDS, options.getOrDefault("keyid", "issuer")));
                    encrypt.setSymmetricEncAlgorithm(pick(ALGORITHMS, options.getOrDefault("cipher", "aes256-cbc")));
                    encrypt.setKeyEnc(pick(ALGORITHMS, options.getOrDefault("transport", "rsa-oaep")));
                    if (options.containsKey("oaep")) encrypt.setDigestAlgorithm(pick(ALGORITHMS, options.get("oaep")));
                    if (options.containsKey("header")) encrypt.setParts(
                        List.of(part(doc, options.get("header"), "Header"), part(doc, "Body", "Content"))
                    );
                    encrypt.build(doc, crypto, header);
                    if ("rsa-oaep-sha256".equals(options.get("transport"))) Rewrap.toSha256(
                        encrypt.getEncryptedKeyElement(),
                        encrypt.getEphemeralKey(),
                        crypto.getTrustStore().getCertificate(peer).getPublicKey()
                    );
                }
                default -> throw new IllegalArgumentException("unknown step " + step);
            }
        }
    }

    static WSEncryptionPart part(Document doc, String name, String modifier) {
        return new WSEncryptionPart(name, doc.getElementsByTagNameNS("*", name).item(0).getNamespaceURI(), modifier);
    }

    /** Verifies and decrypts in place. Returns what held, such as "timestamp" or "signed:Body". */
    Set<String> verify(Document doc, boolean basicProfile, String actor) throws Exception {
        Element header = WSSecurityUtil.getSecurityHeader(doc, actor);
        if (header == null) throw new WSSecurityException("No wsse:Security header");
        if (header.getElementsByTagNameNS("*", "MGF").getLength() > 0) Rewrap.toSha1(
            (Element) header.getElementsByTagNameNS("*", "EncryptedKey").item(0),
            crypto.getPrivateKey(self, STORE_PASSWORD),
            crypto.getKeyStore().getCertificate(self).getPublicKey()
        );
        WSSecurityEngine engine = new WSSecurityEngine();
        engine.getWssConfig().setWsiBSPCompliant(basicProfile);
        RequestData data = new RequestData();
        data.setWssConfig(engine.getWssConfig());
        data.setSigCrypto(crypto);
        data.setDecCrypto(crypto);
        data.setNonceReplayCache(nonces);
        data.setCallbackHandler(callbacks -> {
            WSPasswordCallback asked = (WSPasswordCallback) callbacks[0];
            if (asked.getUsage() == WSPasswordCallback.DECRYPT) asked.setPassword(STORE_PASSWORD);
            else if (USER.equals(asked.getIdentifier())) asked.setPassword(PASSWORD);
        });
        Set<String> held = new TreeSet<>();
        for (WSSecurityEngineResult result : engine.processSecurityHeader(header, data)) {
            int action = (Integer) result.get(WSSecurityEngineResult.TAG_ACTION);
            if (action == WSConstants.TS) held.add("timestamp");
            if (
                action == WSConstants.UT &&
                result.get(WSSecurityEngineResult.TAG_PRINCIPAL) instanceof WSUsernameTokenPrincipal user
            ) held.add(user.isPasswordDigest() ? "username-digest" : "username-text");
            if (result.get(WSSecurityEngineResult.TAG_DATA_REF_URIS) instanceof List<?> refs) for (Object ref : refs)
                held.add(
                    (action == WSConstants.ENCR ? "encrypted:" : "signed:") + ((WSDataRef) ref).getName().getLocalPart()
                );
        }
        return held;
    }

    static <T> T pick(Map<String, T> choices, String name) {
        if (!choices.containsKey(name)) throw new IllegalArgumentException(
            name + " is not in " + new TreeSet<>(choices.keySet())
        );
        return choices.get(name);
    }

    static String describe(Throwable e) {
        return e.getCause() == null ? e.toString() : e.getMessage() + " / " + describe(e.getCause());
    }

    static Document parse(InputStream in) throws Exception {
        DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
        factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
        return factory.newDocumentBuilder().parse(in);
    }

    static byte[] bytes(Document doc) throws Exception {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        TransformerFactory.newDefaultInstance().newTransformer().transform(new DOMSource(doc), new StreamResult(out));
        return out.toByteArray();
    }
}
