package cellfarm.agent.instrument;

import cellfarm.core.link.ByteLink;
import cellfarm.core.link.Clock;
import cellfarm.core.link.LinkOpener;
import cellfarm.core.message.Capabilities;
import cellfarm.core.sample.Calibration;
import java.io.IOException;
import java.util.List;

/** A kind of instrument, with what a rack file says of its protocol. */
public interface Driver {
    /** Of one unit. They name the driver. */
    Capabilities capabilities();

    int baud();

    /** Of a unit that is exactly as designed, with so many sensors on the cell. */
    Calibration nominalCalibration(int cellSensors);

    /**
     * Opens nothing yet.
     *
     * @param speed how many seconds pass at the unit in one of the clock's; 1 unless it is a simulator
     */
    Instrument instrument(LinkOpener opener, Clock clock, Calibration calibration, double speed);

    /** Tests what the driver assumes against the unit, at zero current. A unit whose output is on is left alone. */
    List<Finding> examine(ByteLink link, Clock clock, double speed) throws IOException;
}
