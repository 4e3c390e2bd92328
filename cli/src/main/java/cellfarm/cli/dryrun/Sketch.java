package cellfarm.cli.dryrun;

import cellfarm.agent.instrument.Reading;
import cellfarm.orchestrator.api.ConsoleAnalyses.Course;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/** The course of a dry run in a bounded number of points, which keep the extremes of voltage and current. */
public final class Sketch {
    private static final int MOST_POINTS = 6000;
    /** Each keeps up to six points, so thinning frees at least half the room. */
    private static final int BUCKETS = MOST_POINTS / 12;

    private static final double JUMP_SHARE = 0.2;

    private record Point(double timeS, double voltageV, double currentA, double temperatureC, double socPct) {}

    private List<Point> points = new ArrayList<>();

    public Course course() {
        return new Course(
                column(Point::timeS),
                column(Point::voltageV),
                column(Point::currentA),
                column(Point::temperatureC),
                column(Point::socPct));
    }

    void add(double timeS, Reading reading, double soc) {
        if (!points.isEmpty()) {
            Point last = points.get(points.size() - 1);
            // The current changed as the stride began; a line to its end would draw a ramp.
            if (Math.abs(reading.currentA() - last.currentA()) > JUMP_SHARE * Math.abs(reading.currentA())) {
                points.add(new Point(
                        last.timeS(), last.voltageV(), reading.currentA(), last.temperatureC(), last.socPct()));
            }
        }
        points.add(new Point(timeS, reading.voltageV(), reading.currentA(), reading.hottestC(), 100 * soc));
        if (points.size() > MOST_POINTS) {
            thin(timeS / BUCKETS);
        }
    }

    private void thin(double widthS) {
        List<Point> kept = new ArrayList<>();
        int from = 0;
        while (from < points.size()) {
            int to = from + 1;
            while (to < points.size()
                    && points.get(to).timeS() <= points.get(from).timeS() + widthS) {
                to++;
            }
            keepExtremes(points.subList(from, to), kept);
            from = to;
        }
        points = kept;
    }

    private static void keepExtremes(List<Point> bucket, List<Point> kept) {
        Comparator<Point> byVoltage = Comparator.comparingDouble(Point::voltageV);
        Comparator<Point> byCurrent = Comparator.comparingDouble(Point::currentA);
        List.of(
                        bucket.get(0),
                        bucket.get(bucket.size() - 1),
                        Collections.min(bucket, byVoltage),
                        Collections.max(bucket, byVoltage),
                        Collections.min(bucket, byCurrent),
                        Collections.max(bucket, byCurrent))
                .stream()
                .distinct()
                .sorted(Comparator.comparingInt(bucket::indexOf))
                .forEach(kept::add);
    }

    private List<Double> column(Function<Point, Double> value) {
        return points.stream().map(value).toList();
    }
}
