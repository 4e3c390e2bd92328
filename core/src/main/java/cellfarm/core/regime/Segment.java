package cellfarm.core.regime;

/** A signed level that is kept for a time of at least 1 ms. */
public record Segment(Amount level, long durationMillis) {}
