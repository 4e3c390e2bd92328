package cellfarm.agent.keithley;

import cellfarm.agent.instrument.Driver;
import cellfarm.agent.instrument.Finding;
import cellfarm.agent.instrument.Instrument;
import cellfarm.core.link.ByteLink;
import cellfarm.core.link.Clock;
import cellfarm.core.link.LinkOpener;
import cellfarm.core.message.Capabilities;
import cellfarm.core.sample.Calibration;
import cellfarm.core.sample.Scale;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The settings of a Keithley 2400-series unit. A rack file may change each; docs/keithley.md lists them.
 *
 * @param sampleRateHz the most readings a second that the unit and its link manage, each with a change of level
 */
public record KeithleyDriver(Model model, int baud, String lineEnding, double sampleRateHz, boolean rearTerminals)
        implements Driver {
    public static final String NAME = "keithley-2400";
    public static final KeithleyDriver DEFAULT = new KeithleyDriver(Model.M2400, 57_600, "\r", 10, false);

    /** The unit answers in volts and amperes. These counts are finer than its noise. */
    static final Calibration NOMINAL = new Calibration(new Scale(1e-6, 0), new Scale(1e-7, 0), new Scale(1, 0), 0);

    private static final double SAMPLES_A_CYCLE = 10;
    /** A reading and a change of level are about 150 characters, and the measurement takes as long again. */
    private static final double BAUD_PER_HZ = 3200;

    /** The rate that a serial line allows. */
    public static double usualRateHz(int baud) {
        return Math.min(DEFAULT.sampleRateHz, baud / BAUD_PER_HZ);
    }

    /** The model that a line names, if it is a unit's answer to *IDN?. */
    public static Optional<Model> modelIn(String line) {
        return Optional.ofNullable(Nameplate.parse(line))
                .flatMap(nameplate -> Stream.of(Model.values())
                        .filter(model -> nameplate.mismatch(model) == null)
                        .findFirst());
    }

    public KeithleyDriver withModel(Model other) {
        return new KeithleyDriver(other, baud, lineEnding, sampleRateHz, rearTerminals);
    }

    @Override
    public Capabilities capabilities() {
        return new Capabilities(
                NAME,
                1,
                model.maxCurrentA,
                model.maxVoltageV(),
                sampleRateHz / SAMPLES_A_CYCLE,
                tickMicros() / 1e6,
                true);
    }

    @Override
    public Calibration nominalCalibration(int cellSensors) {
        return NOMINAL;
    }

    @Override
    public Instrument instrument(LinkOpener opener, Clock clock, Calibration calibration, double speed) {
        return new SourceMeter(this, opener, clock, calibration, speed);
    }

    @Override
    public List<Finding> examine(ByteLink link, Clock clock, double speed) throws IOException {
        return new Examination(this, link, clock, speed).run();
    }

    long tickMicros() {
        return 1000 * Math.round(1e3 / sampleRateHz);
    }
}
