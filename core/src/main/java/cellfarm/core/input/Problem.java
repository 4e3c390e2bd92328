package cellfarm.core.input;

/**
 * One thing wrong with a user's input.
 *
 * @param line counted from 1; 0 when the problem has no line
 * @param message the cause and, where there is one, the remedy
 */
public record Problem(int line, String message) {}
