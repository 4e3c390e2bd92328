package cellfarm.core.run;

/** What kind of thing a step did, as exports and results name it. */
public enum StepType {
    REST,
    CC_CHARGE,
    CC_DISCHARGE,
    CV_HOLD,
    IMPEDANCE
}
