package cellfarm.analysis.impedance;

/** A record that can be read any number of times, always alike. Its time never falls. */
@FunctionalInterface
public interface SampleSource {
    void forEach(Sink sink);

    /** Takes simultaneous readings. Positive current charges. */
    @FunctionalInterface
    interface Sink {
        void accept(double timeS, double voltageV, double currentA);
    }
}
