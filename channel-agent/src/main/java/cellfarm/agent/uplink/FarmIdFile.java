package cellfarm.agent.uplink;

import cellfarm.agent.journal.FolderStorage;
import cellfarm.core.input.ExplainedException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;

/** The farm's id as one line of text. */
final class FarmIdFile implements FarmIdentity {
    private static final int MAX_BYTES = 100;
    private static final Pattern ID = Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

    private final Path file;
    private Optional<UUID> farmId;

    /** Throws {@link ExplainedException} when the file is there but holds no id. */
    FarmIdFile(Path file) {
        this.file = file.toAbsolutePath();
        farmId = read(file);
    }

    @Override
    public Optional<UUID> get() {
        return farmId;
    }

    @Override
    public void set(UUID id) throws IOException {
        new FolderStorage(Objects.requireNonNull(file.getParent()))
                .replace(file.getFileName().toString(), (id + "\n").getBytes(StandardCharsets.US_ASCII));
        farmId = Optional.of(id);
    }

    /** The id of the data folder itself, kept beside the farm's and made on first use. */
    UUID folderId() {
        FarmIdFile own = new FarmIdFile(file.resolveSibling("folder-id"));
        try {
            if (own.get().isEmpty()) {
                own.set(UUID.randomUUID());
            }
            return own.get().orElseThrow();
        } catch (IOException e) {
            throw new ExplainedException("cannot write " + own.file + "; check the agent's data folder", e);
        }
    }

    private static Optional<UUID> read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            String text = new String(in.readNBytes(MAX_BYTES), StandardCharsets.US_ASCII).strip();
            if (!ID.matcher(text).matches()) {
                throw new ExplainedException(file + " does not hold a farm's id; delete it only if you are sure that"
                        + " the journals belong to the farm that this agent connects to");
            }
            return Optional.of(UUID.fromString(text));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        } catch (IOException e) {
            throw new ExplainedException("cannot read " + file + "; check its permissions", e);
        }
    }
}
