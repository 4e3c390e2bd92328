package cellfarm.schema.access;

/** What a token's holder may do. */
public enum Role {
    /** Everything. */
    ADMIN,
    /** Connect to the MQTT endpoint and speak for channels. */
    AGENT
}
