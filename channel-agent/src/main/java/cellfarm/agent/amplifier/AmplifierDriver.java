package cellfarm.agent.amplifier;

import cellfarm.agent.instrument.Driver;
import cellfarm.agent.instrument.Finding;
import cellfarm.agent.instrument.Instrument;
import cellfarm.core.link.ByteLink;
import cellfarm.core.link.Clock;
import cellfarm.core.link.LinkOpener;
import cellfarm.core.message.Capabilities;
import cellfarm.core.sample.Calibration;
import cellfarm.core.sample.Sample;
import java.io.IOException;
import java.util.List;

/** The ±50 A amplifier, as a rack file names it. */
public record AmplifierDriver(Assumptions assumptions) implements Driver {
    @Override
    public Capabilities capabilities() {
        return Amplifier.CAPABILITIES;
    }

    @Override
    public int baud() {
        return assumptions.baud();
    }

    @Override
    public Calibration nominalCalibration(int cellSensors) {
        return assumptions.nominalCalibration(((1 << cellSensors) - 1) | (1 << Sample.HEAT_SINK));
    }

    @Override
    public Instrument instrument(LinkOpener opener, Clock clock, Calibration calibration, double speed) {
        return new Amplifier(opener, clock, assumptions, calibration, speed != 1);
    }

    @Override
    public List<Finding> examine(ByteLink link, Clock clock, double speed) throws IOException {
        return new Examination(assumptions, link, clock, speed).run();
    }
}
