package cellfarm.schema.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArrivingFileTest {
    private static final byte[] CONTENT = {1, 2, 3, 4, 5};

    @TempDir
    Path folder;

    private ArrivingFile begin(long announcedBytes) throws IOException {
        return ArrivingFile.begin(
                Files.createFile(folder.resolve("file")), new ByteArrayInputStream(CONTENT), announcedBytes, 2);
    }

    @Test
    void theRestIsReadOnceAndNeverWritten() throws IOException {
        ArrivingFile file = begin(5);
        try (InputStream all = file.open()) {
            assertThat(all.readAllBytes()).isEqualTo(CONTENT);
        }

        assertThat(file.path()).hasSize(2);
        assertThatThrownBy(file::open)
                .isInstanceOf(ArrivingFile.Unavailable.class)
                .hasMessageContaining("send it again");
    }

    @Test
    void aKeptFileIsWhole() throws IOException {
        ArrivingFile file = begin(5);
        file.keepWhole();

        assertThat(file.isWhole()).isTrue();
        assertThat(file.path()).hasBinaryContent(CONTENT);
    }

    @Test
    void aFileThatEndsEarlyIsNotKept() throws IOException {
        ArrivingFile file = begin(6);

        assertThatThrownBy(file::keepWhole).isInstanceOf(ArrivingFile.Unavailable.class);
        assertThat(file.isWhole()).isFalse();
    }
}
