package cellfarm.agent.keithley;

import java.util.List;
import java.util.stream.Stream;

/** The models of the 2400 series, on the voltage range on which they give their full current. */
public enum Model {
    M2400(1.05, 20),
    M2401(1.05, 20),
    M2410(1.05, 20),
    M2420(3.15, 20),
    M2425(3.15, 20),
    M2430(3.15, 20),
    M2440(5.25, 10);

    /** The over-voltage protection is set to 20 V, which a 2420 takes as 18 V, give or take 5 %. */
    private static final double PROTECTED_V = 17;

    final double maxCurrentA;
    final double rangeV;

    Model(double maxCurrentA, double rangeV) {
        this.maxCurrentA = maxCurrentA;
        this.rangeV = rangeV;
    }

    public static List<String> numbers() {
        return Stream.of(values()).map(Model::number).toList();
    }

    public static Model of(String number) {
        return valueOf("M" + number);
    }

    public String number() {
        return name().substring(1);
    }

    double maxVoltageV() {
        return Math.min(PROTECTED_V, rangeV);
    }
}
