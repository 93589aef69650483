package peers;

import java.security.Key;
import javax.crypto.spec.SecretKeySpec;
import org.apache.xml.security.encryption.XMLCipher;
import org.apache.xml.security.utils.EncryptionConstants;
import org.w3c.dom.Element;

/** WSS4J 1.6 predates the mask functions of XML Encryption 1.1, so Santuario wraps and unwraps those keys for it. */
final class Rewrap {

    /** Rewrites an EncryptedKey to carry the key under RSA-OAEP with SHA-256. */
    static void toSha256(Element encryptedKey, byte[] key, Key publicKey) throws Exception {
        XMLCipher cipher = XMLCipher.getInstance(XMLCipher.RSA_OAEP_11, null, XMLCipher.SHA256);
        wrap(encryptedKey, new SecretKeySpec(key, "AES"), publicKey, cipher, EncryptionConstants.MGF1_SHA256);
    }

    /** Rewrites an EncryptedKey into the form that WSS4J reads. */
    static void toSha1(Element encryptedKey, Key privateKey, Key publicKey) throws Exception {
        XMLCipher opener = XMLCipher.getInstance();
        opener.init(XMLCipher.UNWRAP_MODE, privateKey);
        Key key = opener.decryptKey(opener.loadEncryptedKey(encryptedKey), XMLCipher.AES_256);
        wrap(encryptedKey, key, publicKey, XMLCipher.getInstance(XMLCipher.RSA_OAEP), null);
    }

    private static void wrap(Element old, Key key, Key publicKey, XMLCipher cipher, String mask) throws Exception {
        cipher.init(XMLCipher.WRAP_MODE, publicKey);
        Element made = cipher.martial(cipher.encryptKey(old.getOwnerDocument(), key, mask, null));
        for (String name : new String[] { "EncryptionMethod", "CipherData" })
            old.replaceChild(
                made.getElementsByTagNameNS("*", name).item(0),
                old.getElementsByTagNameNS("*", name).item(0)
            );
    }
}
