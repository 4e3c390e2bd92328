package cellfarm.analysis.impedance;

import java.util.List;

/** What a record gave. A frequency that could not be measured has a warning and no point. */
public record Estimate(List<ImpedancePoint> points, List<String> warnings) {}
