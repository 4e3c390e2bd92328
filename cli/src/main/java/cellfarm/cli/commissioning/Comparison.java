package cellfarm.cli.commissioning;

import cellfarm.agent.instrument.Instrument;
import cellfarm.agent.instrument.InstrumentEvent;
import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Probe;
import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Reading;
import cellfarm.agent.safety.LimitWatch;
import cellfarm.agent.safety.RestChecks;
import cellfarm.cli.terminal.Table;
import cellfarm.core.cell.CellType;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.sample.Calibration;
import cellfarm.core.sample.Certificate;
import cellfarm.core.sample.Scale;
import cellfarm.core.units.BadQuantityException;
import cellfarm.core.units.Dimension;
import cellfarm.core.units.Numbers;
import cellfarm.core.units.Quantity;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Walks an uncorrected unit through zero and gain beside a reference meter. The cell is watched throughout. */
final class Comparison {
    private static final long SETTLES_MICROS = 2_000_000;
    private static final long AVERAGED_MICROS = 1_000_000;
    private static final double RATE_HZ = 100;
    private static final double LONGEST_S = 120;
    private static final double MOST_CAPACITY_SHARE = 0.03;
    private static final double SHORTED_V = 0.1;
    private static final double MOST_ZERO_A = 0.5;
    private static final int TRIES = 3;

    private final Instrument instrument;
    private final CellType type;
    private final Meter meter;
    private final Executor asking;
    private final List<Certificate.Point> points = new ArrayList<>();
    private final Deque<Reading> recent = new ArrayDeque<>();
    private volatile @Nullable LimitWatch watch;
    private double zeroA;
    private volatile boolean cancelled;

    /** Questions wait on the executor's thread, so that this one goes on watching the cell. */
    Comparison(Instrument instrument, CellType type, Meter meter, Executor asking) {
        this.instrument = instrument;
        this.type = type;
        this.meter = meter;
        this.asking = asking;
    }

    /** Any thread may call this. True when the cell is connected; the walk then halts the output and throws. */
    boolean cancel() {
        cancelled = true;
        return watch != null;
    }

    /** The output is off when this returns or throws, if the unit can still be reached. */
    List<Certificate.Point> run(double currentA) throws IOException {
        instrument.connect();
        try {
            zeroVoltage();
            connectCell();
            compare(0, Meter.Question.VOLTAGE, "3. Voltage. What does the voltmeter read?");
            compare(0, Meter.Question.CURRENT, "4. Zero current. What does the ammeter read?");
            String amperes = String.format(Locale.ROOT, "%.4g A", currentA);
            compare(
                    currentA,
                    Meter.Question.CURRENT,
                    "5. Charging at " + amperes + ". What does the ammeter read? Charging is positive.");
            compare(
                    -currentA,
                    Meter.Question.CURRENT,
                    "6. Discharging at " + amperes + ". What does the ammeter read? Discharging is negative.");
            instrument.isolate();
        } catch (IOException | RuntimeException failure) {
            switchOff(failure);
            throw failure;
        }
        return List.copyOf(points);
    }

    /** Connecting halts a unit, and waits until it has said so. */
    private void switchOff(Exception after) {
        try {
            instrument.connect();
        } catch (IOException e) {
            throw new ExplainedException(
                    after.getMessage() + ". ALARM: the halt is not confirmed (" + e.getMessage()
                            + "); disconnect the cell",
                    after);
        }
    }

    private void zeroVoltage() throws IOException {
        if (meter.ask(
                        Meter.Question.SHORT,
                        "1. Zero voltage. Take the cell off, join all four leads, and press Enter. Or type skip, to correct the voltage's gain alone.")
                .equalsIgnoreCase("skip")) {
            return;
        }
        play(0, Program.Backstop.WIDE_OPEN, () -> CompletableFuture.completedFuture(""));
        double voltageV = mean(Reading::voltageV);
        if (Math.abs(voltageV) > SHORTED_V) {
            throw new BadInputException("the unit reads " + Table.number(voltageV, 3)
                    + " V, so its leads are not joined; take the cell off first, or type skip");
        }
        points.add(new Certificate.Point(Certificate.Quantity.VOLTAGE_V, voltageV, 0));
        instrument.isolate();
    }

    private void connectCell() throws IOException {
        meter.ask(
                Meter.Question.CELL,
                "2. Part the leads. Connect a half-charged " + type.name()
                        + " cell, with the ammeter in its positive power lead and the voltmeter beside the sense leads. Then press Enter.");
        Probe probe = Probe.take(instrument);
        zeroA = probe.mean()
                .map(Reading::currentA)
                .filter(readA -> Math.abs(readA) <= MOST_ZERO_A)
                .orElse(0.0);
        // The offset that is about to be measured must not count as a current.
        Calibration raw = probe.calibration();
        Calibration zeroed = new Calibration(
                raw.voltage(), new Scale(raw.current().perCount(), -zeroA), raw.temperature(), raw.fittedSensors());
        String unsafe = RestChecks.beforeStart(new Probe(probe.samples(), zeroed, probe.fault()), type, type.limits());
        if (unsafe != null) {
            throw new ExplainedException(unsafe);
        }
        watch = new LimitWatch(type.limits());
    }

    private void compare(double currentA, Meter.Question question, String prompt) throws IOException {
        boolean isVoltage = question == Meter.Question.VOLTAGE;
        String complaint = "";
        for (int tried = 0; tried < TRIES; tried++) {
            String asked = complaint.isEmpty() ? prompt : complaint + " Try again.";
            String answer = play(
                    currentA,
                    Program.Backstop.behind(type.limits()).endingAt(type.cutoffVoltageV(), type.chargeVoltageV()),
                    () -> ask(question, asked));
            double reading = mean(isVoltage ? Reading::voltageV : Reading::currentA);
            if (currentA != 0 && Math.abs((reading - zeroA) / currentA - 1) > 0.2) {
                throw new ExplainedException(
                        "only " + Table.number(reading, 3)
                                + " A flows; check the power leads and the ammeter's fuse, and that the cell is neither full nor empty");
            }
            try {
                double reference = parse(answer, isVoltage ? Dimension.VOLTAGE : Dimension.CURRENT);
                complaint =
                        doubt(reading, reference, isVoltage || currentA != 0 ? 0.1 * Math.abs(reading) : MOST_ZERO_A);
                if (complaint.isEmpty()) {
                    points.add(new Certificate.Point(
                            isVoltage ? Certificate.Quantity.VOLTAGE_V : Certificate.Quantity.CURRENT_A,
                            reading,
                            reference));
                    return;
                }
            } catch (BadQuantityException e) {
                complaint = String.valueOf(e.getMessage());
            }
        }
        throw new BadInputException(complaint + " Nothing was saved.");
    }

    /** A number with its unit, or else in volts or amperes. */
    static double parse(String answer, Dimension dimension) {
        return answer.matches("(?i).*[av]") ? Quantity.parse(answer, dimension).value() : Numbers.parse(answer);
    }

    private static String doubt(double reading, double reference, double tolerance) {
        if (Math.abs(reference - reading) <= tolerance) {
            return "";
        }
        return String.format(
                Locale.ROOT,
                "The unit reads %.5g and the meter %.5g. %s",
                reading,
                reference,
                Math.abs(reference + reading) <= tolerance
                        ? "Mind the sign, or swap the meter's leads."
                        : "Write the unit too, as in 401.2 mA.");
    }

    private CompletableFuture<String> ask(Meter.Question question, String prompt) {
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        return meter.ask(question, prompt);
                    } catch (IOException e) {
                        throw new ExplainedException("the meter cannot be read: " + e.getMessage(), e);
                    }
                },
                asking);
    }

    /** Keeps a current until it has settled and the question has then been answered. */
    private String play(double currentA, Program.Backstop backstop, Supplier<CompletableFuture<String>> question)
            throws IOException {
        double longestS = Math.min(LONGEST_S, MOST_CAPACITY_SHARE * 3600 * type.capacityAh() / Math.abs(currentA));
        Program program = new Program(new Output.Current(currentA, 1000 * (long) longestS), RATE_HZ, false, backstop);
        CompletableFuture<String> answer = null;
        while (answer == null || !answer.isDone()) {
            instrument.load(program);
            instrument.start();
            recent.clear();
            boolean halted = false;
            for (InstrumentEvent event = null; !(event instanceof InstrumentEvent.Ended); ) {
                event = instrument.poll(100_000);
                if (!halted && take(event)) {
                    answer = answer == null ? question.get() : answer;
                    halted = answer.isDone();
                    if (halted) {
                        instrument.halt();
                    }
                }
            }
            if (!halted && (currentA != 0 || answer == null)) {
                throw new ExplainedException("no answer came in " + (long) longestS
                        + " s, so the current was switched off; nothing was saved");
            }
        }
        try {
            return answer.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException known ? known : e;
        }
    }

    /** Whether the event is a reading of a current that has settled. */
    private boolean take(@Nullable InstrumentEvent event) {
        if (cancelled) {
            throw new ExplainedException("interrupted; nothing was saved");
        }
        if (event instanceof InstrumentEvent.Fault fault) {
            throw new ExplainedException(fault.message());
        }
        if (!(event instanceof InstrumentEvent.Sampled sampled)) {
            return false;
        }
        Reading reading = Reading.of(sampled.sample(), instrument.calibration());
        String broken = watch == null
                ? null
                : watch.check(
                        reading,
                        reading.timeMicros()
                                - (recent.isEmpty() ? 0 : recent.getLast().timeMicros()));
        if (broken != null) {
            throw new ExplainedException(broken);
        }
        recent.add(reading);
        recent.removeIf(old -> old.timeMicros() <= reading.timeMicros() - AVERAGED_MICROS);
        return reading.timeMicros() >= SETTLES_MICROS;
    }

    private double mean(ToDoubleFunction<Reading> quantity) {
        return recent.stream().mapToDouble(quantity).average().orElseThrow();
    }
}
