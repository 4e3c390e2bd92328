package cellfarm.core.run;

/** What kind of thing a step did, as exports and results name it. */
public enum StepType {
    REST,
    CC_CHARGE,
    CC_DISCHARGE,
    CV_HOLD,
    CP_CHARGE,
    CP_DISCHARGE,
    CR_CHARGE,
    CR_DISCHARGE,
    TAPER_CHARGE,
    VOLTAGE_SCAN,
    PULSES,
    PROFILE,
    IMPEDANCE
}
