package cellfarm.core.campaign;

import java.util.Map;

/**
 * A campaign as the user wrote it.
 *
 * @param fileName for messages
 * @param files the text of each file it refers to, by the name it uses
 */
public record CampaignSource(String fileName, String text, Map<String, String> files) {
    public CampaignSource {
        files = Map.copyOf(files);
    }

    public static CampaignSource of(String fileName, String text) {
        return new CampaignSource(fileName, text, Map.of());
    }
}
