package cellfarm.schema.access;

/** Whom a token was made for. */
public record Identity(String name, Role role) {}
