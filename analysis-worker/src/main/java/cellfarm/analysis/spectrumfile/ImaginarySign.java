package cellfarm.analysis.spectrumfile;

/** The user's word on what a file's imaginary part, or phase, means. It overrides the heading. */
public enum ImaginarySign {
    /** Negative when capacitive. */
    SIGNED,
    /** Positive when capacitive, as on a Nyquist plot's axis. */
    NEGATED
}
