package cellfarm.analysis.life;

import cellfarm.analysis.capacity.Measured;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Watches a cell's circuit parameters, in the order measured, for the start of its terminal phase. It warns when two
 * leave their trend together, or one does twice running, so that a single bad fit raises no alarm.
 */
public final class TrendWatch {
    public static final String METHOD = "Theil-Sen trend of the logarithm";

    private static final int LEAST_VALUES = 5;
    private static final int MOST_VALUES = 30;
    private static final double SIGMAS = 4;
    private static final double LEAST_SCATTER = 0.03;
    private static final double BEYOND_RANGE = 0.1;

    private final Map<String, List<Logged>> trends = new HashMap<>();
    private final Set<String> departed = new HashSet<>();

    private record Logged(double age, double log) {}

    /** A parameter that is not where its trend led. */
    public record Departure(String parameter, double value, double expected, double sigmas) {}

    public static String inWords(List<Departure> departures) {
        return departures.stream()
                .map(each -> String.format(
                        Locale.ROOT,
                        "%s is %.3g where its trend gives %.3g",
                        each.parameter(),
                        each.value(),
                        each.expected()))
                .collect(Collectors.joining("; "));
    }

    /** Takes the parameters at an age, in cycles or any unit, and returns the departures if they merit a warning. */
    public List<Departure> add(double age, Map<String, Measured> parameters) {
        List<Departure> departures = new ArrayList<>();
        boolean again = false;
        for (Map.Entry<String, Measured> parameter : parameters.entrySet()) {
            String name = parameter.getKey();
            if (!(parameter.getValue().value() > 0)) {
                continue;
            }
            List<Logged> trend = trends.computeIfAbsent(name, unused -> new ArrayList<>());
            Optional<Departure> departure = departure(name, trend, age, parameter.getValue());
            if (departure.isPresent()) {
                departures.add(departure.get());
                again |= !departed.add(name);
            } else {
                departed.remove(name);
                trend.add(new Logged(age, Math.log(parameter.getValue().value())));
                trend.subList(0, Math.max(0, trend.size() - MOST_VALUES)).clear();
            }
        }
        return again || departures.size() > 1 ? departures : List.of();
    }

    private static Optional<Departure> departure(String name, List<Logged> trend, double age, Measured measured) {
        if (trend.size() < LEAST_VALUES
                || trend.get(0).age() == trend.get(trend.size() - 1).age()) {
            return Optional.empty();
        }
        double slope = Fade.median(trend.stream()
                .flatMapToDouble(one -> trend.stream()
                        .filter(other -> other.age() > one.age())
                        .mapToDouble(other -> (other.log() - one.log()) / (other.age() - one.age()))));
        double[] projected = trend.stream()
                .mapToDouble(each -> each.log() + slope * (age - each.age()))
                .toArray();
        double expected = Fade.median(Arrays.stream(projected));
        double scatter = Math.sqrt(Arrays.stream(projected)
                        .map(each -> Math.pow(each - expected, 2))
                        .sum()
                / (trend.size() - 2));
        double[] ages = trend.stream().mapToDouble(Logged::age).toArray();
        double leverage = 1.0 / ages.length
                + Math.pow(age - StatUtils.mean(ages), 2) / (StatUtils.variance(ages) * (ages.length - 1));
        double sigma = Math.hypot(
                Math.max(LEAST_SCATTER, scatter) * Math.sqrt(1 + leverage), measured.sigma() / measured.value());
        double log = Math.log(measured.value());
        DoubleSummaryStatistics range = trend.stream().mapToDouble(Logged::log).summaryStatistics();
        // A drift that levels off, or turns back to where it has been, is no alarm.
        boolean unheardOf = log > expected ? log > range.getMax() + BEYOND_RANGE : log < range.getMin() - BEYOND_RANGE;
        return unheardOf && Math.abs(log - expected) > SIGMAS * sigma
                ? Optional.of(new Departure(name, measured.value(), Math.exp(expected), (log - expected) / sigma))
                : Optional.empty();
    }
}
