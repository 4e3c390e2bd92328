package cellfarm.analysis.record;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScratchFileTest {
    private static final int RECORDS = 100_000;

    @TempDir
    Path folder;

    private static void fill(ScratchFile file) {
        LongStream.range(0, RECORDS).forEach(value -> file.roomFor(20).putLong(value));
    }

    @Test
    void givesItsRecordsBackAndLeavesNoFile() {
        try (ScratchFile file = new ScratchFile(folder)) {
            fill(file);
            for (int pass = 0; pass < 2; pass++) {
                LongStream.Builder values = LongStream.builder();
                file.forEachPage(page -> {
                    while (page.hasRemaining()) {
                        values.add(page.getLong());
                    }
                });
                assertThat(values.build().toArray())
                        .isEqualTo(LongStream.range(0, RECORDS).toArray());
            }
        }
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void saysSoWhenItCannotWrite() {
        try (ScratchFile file = new ScratchFile(folder.resolve("missing"))) {
            fill(file);
            assertThat(file.isWhole()).isFalse();
        }
    }
}
