package cellfarm.schema.access;

import java.util.List;

/**
 * Whom a token was made for.
 *
 * @param channels all that an agent may speak for; empty for any that are no other agent's
 */
public record Identity(long id, String name, Role role, List<String> channels) {}
