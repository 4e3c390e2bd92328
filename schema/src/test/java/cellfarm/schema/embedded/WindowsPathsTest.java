package cellfarm.schema.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.core.testing.Needs;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The launcher's ways for Windows, as far as another system can take them. */
class WindowsPathsTest {
    @Test
    void aProgramIsDoneWhileAChildStillHoldsItsOutput() throws IOException {
        Outcome outcome = Outcome.throughFile(
                new ProcessBuilder(Needs.program("sh").toString(), "-c", "sleep 600 & echo $!; exit 3"));

        assertThat(ProcessHandle.of(Long.parseLong(outcome.output())).map(ProcessHandle::destroy))
                .as("the child was still there")
                .contains(true);
        assertThat(outcome.status()).isEqualTo(3);
    }

    @Test
    void aServerIsKnownByTheFolderOfItsProgram() throws IOException {
        ProcessHandle.Info self = ProcessHandle.current().info();
        Path home = Path.of(System.getProperty("java.home")).toRealPath();

        assertThat(PidFile.runsProgramsOf(home.resolve("cluster"), self)).isTrue();
        assertThat(PidFile.runsProgramsOf(Path.of(home + "-copy", "cluster"), self))
                .isFalse();
    }
}
