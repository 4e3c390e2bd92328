package cellfarm.core.excitation;

/** The two currents between which a pseudo-random binary sequence switches. */
public enum PrbsMode {
    /** Discharge and rest. */
    DISCHARGE,
    /** Charge and rest. */
    CHARGE,
    /** Charge and discharge, with no net charge. */
    BIPOLAR
}
