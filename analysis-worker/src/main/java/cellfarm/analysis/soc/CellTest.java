package cellfarm.analysis.soc;

import cellfarm.core.input.BadInputException;
import java.util.DoubleSummaryStatistics;
import java.util.OptionalDouble;
import org.apache.commons.math3.util.ResizableDoubleArray;

/** A test of a cell, held in memory to build a model from. */
public final class CellTest {
    private static final int MOST_SAMPLES = 3_000_000;

    final String name;
    private final ResizableDoubleArray timesS = new ResizableDoubleArray();
    private final ResizableDoubleArray voltagesV = new ResizableDoubleArray();
    private final ResizableDoubleArray currentsA = new ResizableDoubleArray();
    private final ResizableDoubleArray netsAh = new ResizableDoubleArray();
    private final DoubleSummaryStatistics temperaturesC = new DoubleSummaryStatistics();

    /** The name is for messages. */
    public CellTest(String name) {
        this.name = name;
    }

    public void add(Observation sample) {
        if (size() == MOST_SAMPLES) {
            throw problem("it has over " + MOST_SAMPLES + " rows; give only the one test, or thin its rests");
        }
        timesS.addElement(sample.timeS());
        voltagesV.addElement(sample.voltageV());
        currentsA.addElement(sample.currentA());
        netsAh.addElement(sample.netAh());
        if (sample.temperatureC() > -60 && sample.temperatureC() < 100) {
            temperaturesC.accept(sample.temperatureC());
        }
    }

    int size() {
        return timesS.getNumElements();
    }

    double timeS(int row) {
        return timesS.getElement(row);
    }

    double voltageV(int row) {
        return voltagesV.getElement(row);
    }

    double currentA(int row) {
        return currentsA.getElement(row);
    }

    double netAh(int row) {
        return netsAh.getElement(row);
    }

    OptionalDouble meanTemperatureC() {
        return temperaturesC.getCount() == 0 ? OptionalDouble.empty() : OptionalDouble.of(temperaturesC.getAverage());
    }

    BadInputException problem(String message) {
        return new BadInputException(name, 0, message);
    }
}
