package cellfarm.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.Architectures;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final Path ROOT = Path.of(System.getProperty("cellfarm.root"));
    private static final Set<String> SOURCES = sources();
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .importPackages("cellfarm")
            .that(com.tngtech.archunit.base.DescribedPredicate.describe(
                    "are not tests",
                    (JavaClass type) -> SOURCES.contains(type.getName().replaceFirst("\\$.*", ""))));

    @Test
    void modulesDependOnlyAlongTheirArrows() {
        var modules = Architectures.layeredArchitecture().consideringOnlyDependenciesInLayers();
        for (String name : List.of("core", "schema", "agent", "orchestrator", "analysis", "simulator", "cli")) {
            modules = modules.layer(name).definedBy("cellfarm." + name + "..");
        }
        modules.whereLayer("core")
                .mayNotAccessAnyLayer()
                .whereLayer("schema")
                .mayOnlyAccessLayers("core")
                .whereLayer("agent")
                .mayOnlyAccessLayers("core")
                .whereLayer("simulator")
                .mayOnlyAccessLayers("core")
                .whereLayer("orchestrator")
                .mayOnlyAccessLayers("core", "schema")
                .whereLayer("analysis")
                .mayOnlyAccessLayers("core", "schema")
                .check(CLASSES);
    }

    @Test
    void coreHasNoNetworkDiskOrThreads() {
        noClasses()
                .that()
                .resideInAPackage("cellfarm.core..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.net..", "java.nio.file..", "java.sql..")
                .orShould()
                .dependOnClassesThat()
                .areAssignableTo(Thread.class)
                .check(CLASSES);
    }

    @Test
    void nothingUsesJavaDeserialisation() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .areAssignableTo(java.io.ObjectInputStream.class)
                .check(CLASSES);
    }

    /** The type checker passes over a package that is not marked. */
    @Test
    void everyPackageIsNullMarked() {
        assertThat(SOURCES)
                .isNotEmpty()
                .allSatisfy(name -> assertThat(Class.forName(name.replaceFirst("[^.]+$", "package-info"))
                                .isAnnotationPresent(NullMarked.class))
                        .isTrue());
    }

    private static Set<String> sources() {
        try (Stream<Path> paths = Files.walk(ROOT)) {
            return paths.map(path -> ROOT.relativize(path).toString().replace(File.separatorChar, '.'))
                    .filter(name -> name.contains(".src.main.java.") && name.endsWith(".java"))
                    .map(name -> name.replaceAll("^.*\\.src\\.main\\.java\\.|\\.java$", ""))
                    .collect(Collectors.toSet());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
