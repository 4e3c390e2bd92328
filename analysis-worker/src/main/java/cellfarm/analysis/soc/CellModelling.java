package cellfarm.analysis.soc;

import cellfarm.analysis.model.NonNegativeFit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Builds a cell's model from a slow OCV test and a pulse test. */
public final class CellModelling {
    /** Pulses this close in SoC are fitted together. */
    private static final double SET_SOC = 0.04;

    private static final double RESTED_S = 600;
    private static final double OCV_SIGMA = 0.0015;
    private static final double SLOW_HOURS = 8;
    private static final double LOOP_END_SOC = 0.1;
    private static final double CLOSE_SHARE = 0.01;

    private final CellTest pulseTest;
    private final Sweep sweep;
    private final Optional<Sweep> charge;
    private final boolean sweepDischarges;
    private final List<PulseResponse> pulses;
    private final List<String> warnings = new ArrayList<>();

    /** A model, and what its maker should know. */
    public record Built(EquivalentCell model, int pulses, List<String> warnings) {}

    private CellModelling(CellTest ocvTest, CellTest pulseTest) {
        this.pulseTest = pulseTest;
        if (ocvTest.size() < 20) {
            throw ocvTest.problem("it has under 20 rows; give a slow discharge from full to empty");
        }
        Sweep down = Sweep.longest(ocvTest, -1);
        Sweep up = Sweep.longest(ocvTest, 1);
        sweepDischarges = down.capacityAh() >= 0.7 * up.capacityAh();
        sweep = sweepDischarges ? down : up;
        if (sweep.last() - sweep.first() < 19 || !(sweep.hours() > 0)) {
            throw ocvTest.problem("it holds no discharge or charge of 20 rows; give a slow one from full to empty");
        }
        if ((ocvTest.voltageV(sweep.last()) < ocvTest.voltageV(sweep.first())) != sweepDischarges) {
            throw ocvTest.problem(
                    "the voltage falls as charge goes in; positive current must charge, so reverse the sign");
        }
        charge = sweepDischarges && up.capacityAh() >= 0.8 * down.capacityAh() && up.hours() > 0
                ? Optional.of(up)
                : Optional.empty();
        pulses = PulseResponse.in(pulseTest, sweep.capacityAh());
        if (pulses.isEmpty()) {
            throw pulseTest.problem(
                    "it holds no pulse of over C/50 and three rows after 20 s of rest; give an HPPC test");
        }
    }

    /** Throws {@link BadInputException} when a test is not of its kind. */
    public static Built build(CellTest ocvTest, CellTest pulseTest) {
        return new CellModelling(ocvTest, pulseTest).build();
    }

    private Built build() {
        // The pulses are placed on the curve, whose own voltage drop they then remove: twice round is enough.
        Curve loadedV = sweep.restedV(List.of());
        Curve roughV = sweep.restedV(branches(byVoltage(loadedV)));
        Optional<double[]> counted = byCounting(roughV, Math.abs(roughV.at(0.5) / loadedV.at(0.5) - 1));
        if (counted.isEmpty()) {
            warnings.add("the charge counted in " + pulseTest.name + " disagrees with its rested voltages, as when"
                    + " discharges were not logged; its pulses were placed by voltage, which is rough on a flat curve");
        }
        double[] socs = counted.orElseGet(() -> byVoltage(roughV));
        List<Branch> branches = branches(socs);
        Curve sweptV = sweep.restedV(branches);
        Curve shiftV = counted.isPresent() ? shiftToRests(sweptV, socs) : Curve.level(0);
        Curve hysteresisV = charge.map(up -> up.restedV(branches))
                .map(upV -> Curve.of(soc -> halfGapV(upV, sweptV, soc)))
                .orElse(Curve.level(0));
        double floorV =
                OCV_SIGMA * sweptV.at(0.5) * (charge.isPresent() ? 1 : 2) * Math.max(1, SLOW_HOURS / sweep.hours());
        EquivalentCell model = new EquivalentCell(
                sweep.test().name + " and " + pulseTest.name,
                sweep.capacityAh(),
                0.02,
                rising(Curve.of(soc -> sweptV.at(soc) + shiftV.at(soc) + hysteresisV.at(soc))),
                Curve.of(soc -> Math.hypot(floorV, Math.hypot(shiftV.at(soc) / 2, hysteresisV.at(soc) / 4))),
                hysteresisV,
                branches,
                0.2,
                pulseTest.meanTemperatureC().orElse(EquivalentCell.ROOM_C),
                sweep.voltagesV().getMin(),
                charge.orElse(sweep).voltagesV().getMax());
        if (!(model.resistanceOhm(0.5, 10) > 0)) {
            throw pulseTest.problem(
                    "the voltage does not follow the current; positive current must charge, so check the sign");
        }
        addDoubts(model, socs);
        return new Built(model, pulses.size(), List.copyOf(warnings));
    }

    private void addDoubts(EquivalentCell model, double[] socs) {
        if (sweep.hours() < SLOW_HOURS) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "the OCV test took only %.1f h, so its curve is less sure; C/20 is usual",
                    sweep.hours()));
        }
        if (charge.isEmpty()) {
            warnings.add("the OCV test runs one way only, so hysteresis is not modelled");
        }
        DoubleSummaryStatistics span = Arrays.stream(socs).summaryStatistics();
        if (span.getMax() - span.getMin() < 0.5) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "the pulses span only %.0f to %.0f %% SoC; resistances beyond are taken as level",
                    100 * span.getMin(),
                    100 * span.getMax()));
        }
        if (model.ocvV().slope(0.5, 0.2) < 0.06 * model.ocvV().at(0.5)) {
            warnings.add("the curve is flat in the middle, where voltage says little: SoC there rests on counting");
        }
    }

    /** The loop closes at full and at empty; what the curves differ by there is polarisation. */
    private static double halfGapV(Curve upV, Curve downV, double soc) {
        double inner = Math.max(LOOP_END_SOC, Math.min(1 - LOOP_END_SOC, soc));
        return Math.max(0, upV.at(inner) - downV.at(inner)) / 2 * (1 - Math.abs(soc - inner) / LOOP_END_SOC + 1e-12);
    }

    private double[] byVoltage(Curve ocvV) {
        return pulses.stream().mapToDouble(pulse -> ocvV.socAt(pulse.restV())).toArray();
    }

    /**
     * Counts with the start and the capacity that best explain the rested voltages, since the cell may have aged between
     * the two tests. Empty if even those do not explain them. A fast sweep has a large drop, as a share of its voltage, and its curve is unsure by as much.
     */
    private Optional<double[]> byCounting(Curve ocvV, double drop) {
        boolean isRough = drop > CLOSE_SHARE;
        double[] fromTop = pulses.stream()
                .mapToDouble(pulse -> pulse.restNetAh() / sweep.capacityAh())
                .toArray();
        double top = Arrays.stream(fromTop).max().orElseThrow();
        Arrays.setAll(fromTop, at -> fromTop[at] - top);
        double[] byVoltage = byVoltage(ocvV);
        // A test that starts full is anchored there, where every chemistry's curve is steep.
        double highest = Arrays.stream(byVoltage).max().orElseThrow();
        DoubleStream starts = highest > 0.97
                ? DoubleStream.of(highest)
                : IntStream.rangeClosed(0, 200).mapToDouble(at -> at / 200.0);
        double[] socs = starts.boxed()
                .flatMap(start -> IntStream.rangeClosed(isRough ? 0 : -20, isRough ? 0 : 30)
                        .mapToObj(step -> Arrays.stream(fromTop)
                                .map(below -> start + below * (1 + step / 200.0))
                                .toArray()))
                .min(Comparator.comparingDouble(tried -> IntStream.range(0, tried.length)
                        .mapToDouble(at ->
                                Math.abs(ocvV.at(tried[at]) - pulses.get(at).restV()))
                        .sum()))
                .orElseThrow();
        long misplaced = IntStream.range(0, socs.length)
                .filter(at -> Math.abs(socs[at] - byVoltage[at]) > 0.06
                        && Math.abs(ocvV.at(socs[at]) / pulses.get(at).restV() - 1) > CLOSE_SHARE)
                .count();
        // A rough curve cannot overrule a count that runs most of the way from full to empty.
        boolean countsAll = Arrays.stream(fromTop).anyMatch(below -> below < -0.7 && below > -1.1);
        return misplaced <= socs.length / 10 || (isRough && countsAll) ? Optional.of(socs) : Optional.empty();
    }

    /** The pulses' indices in sets of like SoC, by that SoC. */
    private static SortedMap<Double, List<Integer>> sets(double[] socs) {
        List<Integer> order = IntStream.range(0, socs.length)
                .boxed()
                .sorted(Comparator.comparingDouble(at -> -socs[at]))
                .toList();
        SortedMap<Double, List<Integer>> sets = new TreeMap<>();
        int first = 0;
        for (int next = 1; next <= order.size(); next++) {
            if (next == order.size() || socs[order.get(first)] - socs[order.get(next)] > SET_SOC) {
                List<Integer> set = order.subList(first, next);
                sets.put(set.stream().mapToDouble(at -> socs[at]).average().orElseThrow(), set);
                first = next;
            }
        }
        return sets;
    }

    private List<Branch> branches(double[] socs) {
        SortedMap<Double, double[]> fitted = new TreeMap<>();
        sets(socs).forEach((soc, set) -> {
            NonNegativeFit fit = new NonNegativeFit(PulseResponse.TAUS_S.size() + 1);
            set.forEach(at -> pulses.get(at).addTo(fit));
            fitted.put(soc, fit.solve());
        });
        double[] at = fitted.keySet().stream().mapToDouble(Double::doubleValue).toArray();
        return IntStream.range(0, PulseResponse.TAUS_S.size())
                .mapToObj(branch -> new Branch(
                        PulseResponse.TAUS_S.get(branch),
                        new Curve(
                                at,
                                fitted.values().stream()
                                        .mapToDouble(ohms -> ohms[branch])
                                        .toArray())))
                .toList();
    }

    /** A rested voltage is the OCV itself, so the swept curve gives only the shape between the pulse test's rests. */
    private Curve shiftToRests(Curve sweptV, double[] socs) {
        SortedMap<Double, Double> shiftsV = new TreeMap<>();
        sets(socs)
                .forEach((soc, set) -> set.stream()
                        .filter(at -> pulses.get(at).restedS() >= RESTED_S)
                        .mapToDouble(at -> pulses.get(at).restV() - sweptV.at(socs[at]))
                        .average()
                        .ifPresent(shiftV -> shiftsV.put(soc, shiftV)));
        // Rests that followed charging lie on the other side of the hysteresis.
        boolean sameWay = (socs[socs.length - 1] < socs[0]) == sweepDischarges;
        return shiftsV.size() < 3 || !sameWay ? Curve.level(0) : Curve.through(shiftsV);
    }

    /** Noise must not give one voltage two SoCs: midway between the rising curves that bound it from above and below. */
    private static Curve rising(Curve curve) {
        double[] above = curve.values().clone();
        double[] below = curve.values().clone();
        for (int at = 1; at < above.length; at++) {
            above[at] = Math.max(above[at], above[at - 1]);
            below[below.length - 1 - at] = Math.min(below[below.length - 1 - at], below[below.length - at]);
        }
        Arrays.setAll(above, at -> (above[at] + below[at]) / 2);
        return new Curve(curve.socs(), above);
    }
}
