package cellfarm.core.regime;

/** An entry in a list of steps. */
public sealed interface Node permits Step, Repeat {
    /** The line of the regime file it came from. */
    int line();
}
