package cellfarm.core.campaign;

import cellfarm.core.input.BundledFiles;
import java.util.List;
import java.util.Optional;

/** The campaign files that ship with the program. */
public final class ExampleCampaigns {
    public static final List<String> NAMES = List.of("calendar", "cycling", "lead-acid");

    private ExampleCampaigns() {}

    public static Optional<CampaignSource> find(String name) {
        return NAMES.stream()
                .filter(name::equalsIgnoreCase)
                .findFirst()
                .map(found -> CampaignSource.of(found + ".yaml", BundledFiles.yaml(ExampleCampaigns.class, found)));
    }
}
