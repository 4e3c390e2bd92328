package cellfarm.core.excitation;

/** The family of a signal that measures impedance. */
public enum ExcitationKind {
    SINE,
    MULTISINE,
    PRBS
}
