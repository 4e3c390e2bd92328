package cellfarm.agent.journal;

import java.io.IOException;

/** Bytes that were once durable are wrong or missing. */
public final class DamagedJournalException extends IOException {
    private static final long serialVersionUID = 1L;

    DamagedJournalException(Storage storage, String cause) {
        super("the journal in " + storage + " is damaged: " + cause
                + ". Nothing was deleted. Check the disk; to give up"
                + " the channel's run and its unsent samples, move that folder away");
    }
}
