package cellfarm.agent.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.core.sample.Envelope;
import cellfarm.core.testing.Eventually;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FileJournalTest {
    private static final long LIMIT_BYTES = 16_000;
    private static final String FIRST_SEGMENT = "000000000000000000.log";

    @TempDir
    Path folder;

    @Test
    void commitsBecomeDurableUnaskedAndAcknowledgedOnesAreNotSentAgain() throws IOException {
        try (FileJournal journal = open()) {
            assertThat(journal.recoveredCheckpoint()).isEmpty();
            journal.commit(List.of(Records.of(1, 1, 10)), new byte[] {1});
            Eventually.until("the commit is durable", () -> journal.backlog().end() > 0);
            assertThat(journal.isDrained()).isFalse();
            journal.backlog().release(journal.backlog().end());
            assertThat(journal.isDrained()).isTrue();
            journal.commit(List.of(Records.of(1, 2, 10)), new byte[] {2});
        }
        try (FileJournal journal = open()) {
            assertThat(journal.recoveredCheckpoint().orElseThrow()).containsExactly(2);
            assertThat(Records.sequencesIn(journal.backlog())).containsExactly(2L);
        }
    }

    @Test
    void cutsOffATornTailAndOutlivesOneDamagedCheckpoint() throws IOException {
        fill(1);
        Files.write(folder.resolve(FIRST_SEGMENT), new byte[] {0, 0, 9, 9, 1}, StandardOpenOption.APPEND);
        flipAByteOf("checkpoint-1");
        try (FileJournal journal = open()) {
            journal.commit(List.of(Records.of(1, 2, 10)), new byte[0]);
        }
        flipAByteOf("checkpoint-0");
        try (FileJournal journal = open()) {
            assertThat(Records.sequencesIn(journal.backlog())).containsExactly(1L, 2L);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"flipped", "first missing", "second missing", "checkpoints"})
    void reportsDamageAndDeletesNothing(String damage) throws IOException {
        fill(9);
        switch (damage) {
            case "flipped" -> flipAByteOf(names().get(1));
            case "first missing" -> Files.delete(folder.resolve(FIRST_SEGMENT));
            case "second missing" -> Files.delete(folder.resolve(names().get(1)));
            default -> {
                flipAByteOf("checkpoint-0");
                flipAByteOf("checkpoint-1");
            }
        }
        List<String> before = names();
        assertThatThrownBy(this::open).isInstanceOf(DamagedJournalException.class);
        assertThat(names()).isEqualTo(before);
    }

    @Test
    void damageWhileOpenIsTrouble() throws IOException {
        fill(1);
        try (FileJournal journal = open()) {
            flipAByteOf(FIRST_SEGMENT);
            assertThatThrownBy(() -> journal.backlog().read(0)).hasMessageContaining(FIRST_SEGMENT);
            assertThat(journal.trouble().orElseThrow()).contains("damaged");
        }
    }

    @Test
    void refusesANewerFormat() throws IOException {
        fill(1);
        Files.write(folder.resolve("checkpoint-1"), Frames.around(Envelope.seal(2, new byte[40])));
        assertThatThrownBy(this::open).hasMessageContaining("version 2");
    }

    @Test
    void hasOneOwner() throws Exception {
        try (FileJournal journal = open()) {
            assertThatThrownBy(this::open).hasMessageContaining("is in use");
            Process second = new ProcessBuilder(
                            ProcessHandle.current().info().command().orElseThrow(),
                            "-cp",
                            System.getProperty("java.class.path"),
                            SecondAgent.class.getName(),
                            folder.toString())
                    .start();
            assertThat(second.getErrorStream().readAllBytes()).asString().contains("is in use");
            assertThat(journal.trouble()).isEmpty();
        }
    }

    static final class SecondAgent {
        public static void main(String[] arguments) throws IOException {
            FileJournal.open(Path.of(arguments[0]), LIMIT_BYTES).close();
        }
    }

    @Test
    void saysWhenTheFolderIsAFile() throws IOException {
        Path file = Files.createFile(folder.resolve("data"));
        assertThatThrownBy(() -> FileJournal.open(file.resolve("ch1"), LIMIT_BYTES))
                .hasMessageContaining("not a folder");
    }

    /** A journal must outlive an upgrade: never change these bytes. */
    @Test
    void readsVersionOne() throws IOException {
        for (String name : List.of(FIRST_SEGMENT, "checkpoint-0")) {
            try (InputStream stored = getClass().getResourceAsStream("v1-" + name + ".bin")) {
                Files.copy(stored, folder.resolve(name));
            }
        }
        try (FileJournal journal = open()) {
            assertThat(journal.recoveredCheckpoint().orElseThrow()).containsExactly(4, 2);
            assertThat(Records.sequencesIn(journal.backlog())).containsExactly(1L, 2L);
        }
    }

    private FileJournal open() throws IOException {
        return FileJournal.open(folder, LIMIT_BYTES);
    }

    private void fill(int commits) throws IOException {
        try (FileJournal journal = open()) {
            for (int sequence = 1; sequence <= commits; sequence++) {
                journal.commit(List.of(Records.of(1, sequence, 400)), new byte[] {(byte) sequence});
                journal.awaitDurable();
            }
        }
    }

    private List<String> names() throws IOException {
        return new FolderStorage(folder).list().stream().sorted().toList();
    }

    private void flipAByteOf(String name) throws IOException {
        byte[] bytes = Files.readAllBytes(folder.resolve(name));
        bytes[20] ^= 1;
        Files.write(folder.resolve(name), bytes);
    }
}
