package cellfarm.schema.access;

/** What a token's holder may do. */
public enum Role {
    /** Read. */
    VIEWER,
    /** Also start, stop and clear. */
    OPERATOR,
    /** Also manage tokens and read the audit trail. */
    ADMIN,
    /** Connect to the MQTT endpoint and speak for channels, and nothing else. */
    AGENT;

    public boolean includes(Role needed) {
        return this == needed || (this != AGENT && needed != AGENT && compareTo(needed) > 0);
    }
}
