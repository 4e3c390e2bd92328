package cellfarm.core.cell;

import cellfarm.core.input.BundledFiles;
import cellfarm.core.input.YamlNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The built-in cell types, and users' own. */
public final class CellTypes {
    private static final List<String> BUILT_IN = List.of(
            "nmc-20ah",
            "lfp-2.3ah",
            "li-ion-800mah",
            "nimh-1.85ah",
            "vrla-65ah",
            "vrla-65ah-aged",
            "vrla-65ah-2v",
            "vrla-65ah-2v-aged");

    private static final Map<String, CellType> READ = new ConcurrentHashMap<>();

    private CellTypes() {}

    public static List<String> builtInNames() {
        return BUILT_IN;
    }

    public static Optional<CellType> builtIn(String name) {
        return BUILT_IN.stream()
                .filter(name::equalsIgnoreCase)
                .findFirst()
                .map(found -> READ.computeIfAbsent(
                        found, key -> parse(key + ".yaml", BundledFiles.yaml(CellTypes.class, key))));
    }

    /** Reads a cell type file, or throws {@link cellfarm.core.input.BadInputException} with its problems. */
    public static CellType parse(String fileName, String text) {
        return new CellTypeReader(fileName, YamlNode.parse(fileName, text)).read();
    }
}
