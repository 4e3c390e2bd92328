package cellfarm.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.core.input.BadInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UserFilesTest {
    @TempDir
    Path folder;

    @Test
    void readsTextHoweverItWasSaved() throws IOException {
        Path file = Files.write(folder.resolve("rack.yaml"), "limit: 45 °C".getBytes(StandardCharsets.UTF_16));
        assertThat(UserFiles.readText(file)).isEqualTo("limit: 45 °C");
    }

    @Test
    void saysWhyAFileCannotBeRead() throws IOException {
        Path large = Files.writeString(folder.resolve("large.yaml"), "#".repeat((1 << 20) + 1));
        Map.of(large, "1 MiB", folder, "folder", folder.resolve("gone.yaml"), "no such file")
                .forEach((file, cause) -> assertThatThrownBy(() -> UserFiles.readText(file))
                        .isInstanceOf(BadInputException.class)
                        .hasMessageContainingAll(file.toString(), cause));
    }
}
