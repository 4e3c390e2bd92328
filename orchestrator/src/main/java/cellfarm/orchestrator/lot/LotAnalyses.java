package cellfarm.orchestrator.lot;

import java.util.List;

/** What lots need from the analysis module. Any thread may call. */
public interface LotAnalyses {
    /** A serial number and its line in the user's file. */
    record Serial(int line, String text) {}

    /** With remarks on how the file was read. */
    record Serials(String source, List<Serial> serials, List<String> warnings) {}

    /** From CSV or xlsx. The column and the sheet are empty unless the user chose one. Throws {@link BadInputException}. */
    Serials readSerials(String fileName, byte[] content, String column, String sheet);
}
