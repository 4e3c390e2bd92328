package cellfarm.cli.tls;

import cellfarm.cli.terminal.UserFiles;
import cellfarm.core.input.BadInputException;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.openssl.jcajce.JcaPEMKeyConverter;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;

/** Certificates and keys as PEM text. */
final class Pem {
    private Pem() {}

    /** At least one. */
    static List<X509Certificate> certificates(Path file) {
        List<X509Certificate> certificates = new ArrayList<>();
        try {
            for (Object block : blocks(file)) {
                if (block instanceof X509CertificateHolder holder) {
                    certificates.add(new JcaX509CertificateConverter().getCertificate(holder));
                }
            }
        } catch (CertificateException e) {
            throw damaged(file);
        }
        if (certificates.isEmpty()) {
            throw new BadInputException(
                    file.toString(), 0, "it holds no PEM certificate; 'cellfarm certificates' makes one");
        }
        return certificates;
    }

    /** The key in the file, which must be that of the certificate. */
    static PrivateKey key(Path file, X509Certificate certificate) {
        try {
            for (Object block : blocks(file)) {
                Object content = block instanceof PEMKeyPair pair ? pair.getPrivateKeyInfo() : block;
                if (content instanceof PrivateKeyInfo info) {
                    PrivateKey key = new JcaPEMKeyConverter().getPrivateKey(info);
                    if (fits(key, certificate)) {
                        return key;
                    }
                }
            }
        } catch (IOException e) {
            throw damaged(file);
        }
        throw new BadInputException(
                file.toString(),
                0,
                "it holds no unencrypted EC or RSA key that fits the certificate beside it; copy both again");
    }

    static String text(List<X509Certificate> certificates) {
        return certificates.stream().map(Pem::write).collect(Collectors.joining());
    }

    static String text(PrivateKey key) {
        try {
            return write(new JcaPKCS8Generator(key, null));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String signatureAlgorithm(PrivateKey key) {
        return key.getAlgorithm().equals("RSA") ? "SHA256withRSA" : "SHA256withECDSA";
    }

    private static boolean fits(PrivateKey key, X509Certificate certificate) {
        try {
            Signature signature = Signature.getInstance(signatureAlgorithm(key));
            signature.initSign(key);
            byte[] signed = signature.sign();
            signature.initVerify(certificate.getPublicKey());
            return signature.verify(signed);
        } catch (GeneralSecurityException e) {
            return false;
        }
    }

    private static List<Object> blocks(Path file) {
        String text = UserFiles.readText(file).lines().map(String::strip).collect(Collectors.joining("\n"));
        List<Object> blocks = new ArrayList<>();
        try (PEMParser parser = new PEMParser(new StringReader(text))) {
            for (Object block = parser.readObject(); block != null; block = parser.readObject()) {
                blocks.add(block);
            }
        } catch (IOException | IllegalArgumentException | IllegalStateException e) {
            throw damaged(file);
        }
        return blocks;
    }

    private static String write(Object content) {
        StringWriter text = new StringWriter();
        try (JcaPEMWriter writer = new JcaPEMWriter(text)) {
            writer.writeObject(content);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    private static BadInputException damaged(Path file) {
        return new BadInputException(file.toString(), 0, "this PEM file is damaged; copy it again");
    }
}
