package cellfarm.simulator.amplifier;

import cellfarm.simulator.cell.Range;
import cellfarm.simulator.cell.SimulatedCell;
import cellfarm.simulator.cell.Waveform;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** Amplifiers in parallel on one cell, stepped from event to event on one clock. Not thread-safe. */
public final class AmplifierGroup {
    /** Near a voltage limit, steps shrink to this, so that a trip does not wait for the next data line. */
    private static final long FINEST_MICROS = 200;

    private SimulatedCell cell;
    private final Amplifier[] units;
    private long nowMicros;

    /** Makes a unit for each host. A host is handed whole lines, in arrays that it must not keep. */
    public AmplifierGroup(SimulatedCell cell, List<? extends Consumer<byte[]>> hosts, long seed) {
        this.cell = cell;
        SplittableRandom noise = new SplittableRandom(seed);
        units = hosts.stream().map(host -> new Amplifier(host, noise.split())).toArray(Amplifier[]::new);
    }

    public long nowMicros() {
        return nowMicros;
    }

    public void connect(SimulatedCell other) {
        cell = other;
    }

    public void receive(int unit, byte[] bytes) {
        units[unit].receive(bytes, nowMicros);
    }

    public void inject(int unit, HardwareFault fault) {
        units[unit].faults.add(fault);
    }

    public void repair(int unit) {
        units[unit].faults.clear();
    }

    public boolean isOutputOn() {
        return Arrays.stream(units).anyMatch(Amplifier::isOutputOn);
    }

    /** When a unit next has something to do; {@code Long.MAX_VALUE} while all wait. */
    public long nextEventMicros() {
        long nextMicros = Long.MAX_VALUE;
        for (Amplifier unit : units) {
            nextMicros = Math.min(nextMicros, unit.nextEventMicros(nowMicros));
        }
        return nextMicros;
    }

    /** Takes one step towards a later instant. No unit sends more than one data line in it. */
    public void stepTowards(long limitMicros) {
        long stepMicros = Math.min(limitMicros, nextEventMicros()) - nowMicros;
        Waveform current = plan(stepMicros / 1e6);
        while (stepMicros > FINEST_MICROS && mayTrip(current, stepMicros / 1e6)) {
            stepMicros = Math.max(FINEST_MICROS, stepMicros / 2);
            current = plan(stepMicros / 1e6);
        }
        cell.advance(current, stepMicros / 1e6);
        nowMicros += stepMicros;
        double voltageV = cell.voltageV();
        double cellC = cell.temperatureC();
        for (Amplifier unit : units) {
            unit.stepped(nowMicros, stepMicros / 1e6, voltageV, cellC);
        }
    }

    private Waveform plan(double stepS) {
        Waveform total = units[0].plan(cell, othersA(0), nowMicros, stepS);
        for (int unit = 1; unit < units.length; unit++) {
            total = total.plus(units[unit].plan(cell, othersA(unit), nowMicros, stepS));
        }
        return total;
    }

    private double othersA(int unit) {
        double othersA = 0;
        for (int other = 0; other < units.length; other++) {
            othersA += other == unit ? 0 : units[other].steadyA(nowMicros);
        }
        return othersA;
    }

    private boolean mayTrip(Waveform current, double stepS) {
        Range reachV = cell.reachV(current, stepS);
        for (Amplifier unit : units) {
            if (unit.mayTrip(reachV)) {
                return true;
            }
        }
        return false;
    }
}
