package cellfarm.orchestrator;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A chore's step over many things, in which one's failure holds up no other. */
public final class OneByOne {
    private @Nullable RuntimeException failure;

    public <T> OneByOne tend(Iterable<T> things, Consumer<T> work) {
        for (T thing : things) {
            try {
                work.accept(thing);
            } catch (RuntimeException e) {
                failure = failure == null ? e : failure;
            }
        }
        return this;
    }

    /** So that it is logged, and the step is tried again. */
    public void throwFirstFailure() {
        if (failure != null) {
            throw failure;
        }
    }
}
