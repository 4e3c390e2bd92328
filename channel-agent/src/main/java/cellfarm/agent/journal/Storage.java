package cellfarm.agent.journal;

import java.io.IOException;
import java.util.List;

/** A flat folder of files. A crash may keep any part of what was written to a file since its last sync. */
public interface Storage {
    List<String> list() throws IOException;

    long size(String name) throws IOException;

    /** Throws when the file ends first. */
    byte[] read(String name, long offset, int length) throws IOException;

    /** Creates the file if need be. A write that fails may have written a part. */
    void write(String name, long offset, byte[] bytes) throws IOException;

    void truncate(String name, long size) throws IOException;

    /** Makes the file's existence, size and contents durable. */
    void sync(String name) throws IOException;

    /** Durable when it returns. A missing file is no error. */
    void delete(String name) throws IOException;
}
