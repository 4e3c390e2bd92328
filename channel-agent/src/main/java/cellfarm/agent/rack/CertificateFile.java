package cellfarm.agent.rack;

import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import cellfarm.core.sample.Certificate;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;

/**
 * Every calibration of a rack's units, kept beside the rack file. Certificates are added and never changed.
 *
 * @param format rises when a change would mislead an older program
 */
public record CertificateFile(int format, List<Certificate> certificates) {
    public static final CertificateFile EMPTY = new CertificateFile(1, List.of());

    /** {@code rack.calibrations.json} for {@code rack.yaml}. */
    public static Path beside(Path rackFile) {
        return rackFile.resolveSibling(
                String.valueOf(rackFile.getFileName()).replaceFirst("(?i)\\.ya?ml$", "") + ".calibrations.json");
    }

    public static CertificateFile read(String fileName, String text) {
        String remedy = "; restore the file from a copy, or remove it and calibrate again";
        CertificateFile file;
        try {
            if (Json.read(text, JsonNode.class).path("format").asInt() > EMPTY.format) {
                throw new BadInputException(
                        fileName, 0, "these calibrations are from a newer cellfarm; upgrade this program");
            }
            file = Json.MAPPER
                    .readerFor(CertificateFile.class)
                    .with(
                            DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
                            DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES,
                            DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES,
                            DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                    .readValue(text);
        } catch (IOException | IllegalArgumentException e) {
            throw new BadInputException(fileName, 0, "this is not a whole file of calibrations" + remedy);
        }
        if (file == null || file.certificates.contains(null)) {
            throw new BadInputException(fileName, 0, "this is not a whole file of calibrations" + remedy);
        }
        for (Certificate certificate : file.certificates) {
            if (!isPlausible(certificate)) {
                throw new BadInputException(
                        fileName,
                        0,
                        "calibration " + certificate.version() + " of " + certificate.channel()
                                + " has too large a correction" + remedy);
            }
        }
        return file;
    }

    /** A larger correction is a slip, and would move the safety limits with it. */
    public static boolean isPlausible(Certificate certificate) {
        return certificate.unit() >= 1
                && Math.abs(certificate.voltageGain() - 1) <= RackReader.MAX_GAIN_ERROR
                && Math.abs(certificate.currentGain() - 1) <= RackReader.MAX_GAIN_ERROR
                && Math.abs(certificate.voltageOffsetV()) <= RackReader.MAX_OFFSET_V
                && Math.abs(certificate.currentOffsetA()) <= RackReader.MAX_OFFSET_A;
    }

    public int nextVersion(String channel, int unit) {
        return 1
                + certificates.stream()
                        .filter(found -> found.channel().equals(channel) && found.unit() == unit)
                        .mapToInt(Certificate::version)
                        .max()
                        .orElse(0);
    }

    public CertificateFile plus(Certificate certificate) {
        return new CertificateFile(
                format,
                Stream.concat(certificates.stream(), Stream.of(certificate)).toList());
    }

    /** Replaces the file whole, so that a crash leaves the old one. */
    public void write(Path file) throws IOException {
        Path draft = file.resolveSibling(file.getFileName() + ".new");
        Files.writeString(
                draft,
                Json.MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(this) + "\n",
                StandardOpenOption.CREATE,
                StandardOpenOption.TRUNCATE_EXISTING,
                StandardOpenOption.WRITE,
                StandardOpenOption.SYNC);
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }
}
