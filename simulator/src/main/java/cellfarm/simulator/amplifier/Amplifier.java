package cellfarm.simulator.amplifier;

import cellfarm.simulator.amplifier.Message.Setup;
import cellfarm.simulator.cell.Range;
import cellfarm.simulator.cell.SimulatedCell;
import cellfarm.simulator.cell.Sine;
import cellfarm.simulator.cell.Waveform;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One unit's hardware around its firmware: output stage, heat sink, converters and trips. */
final class Amplifier {
    private static final double ROOM_C = 25;
    // A linear stage's loss grows with the current: 50 A for good leaves the heat sink at 55 °C.
    private static final double HEAT_SINK_K_PER_A = 0.6;
    private static final double HEAT_SINK_TIME_S = 120;
    private static final double SETTLED_A = 1e-7;

    private final Firmware firmware;
    private final Converters converters;
    final Set<HardwareFault> faults = EnumSet.noneOf(HardwareFault.class);
    private double currentA;
    private double heatSinkC = ROOM_C;
    private Waveform planned = Waveform.steady(0);

    Amplifier(Consumer<byte[]> host, SplittableRandom noise) {
        firmware = new Firmware(host);
        converters = new Converters(noise);
    }

    void receive(byte[] bytes, long nowMicros) {
        firmware.receive(bytes, nowMicros);
    }

    boolean isOutputOn() {
        return firmware.signal() != null;
    }

    long nextEventMicros(long nowMicros) {
        Playing playing = firmware.playing();
        return playing == null ? Long.MAX_VALUE : playing.nextEventMicros(nowMicros);
    }

    double steadyA(long nowMicros) {
        Playing signal = firmware.signal();
        return faults.contains(HardwareFault.STUCK_OUTPUT)
                ? currentA
                : signal == null ? 0 : gain() * signal.steadyA(nowMicros);
    }

    private double gain() {
        if (faults.contains(HardwareFault.OPEN_POWER_LEAD) || faults.contains(HardwareFault.STUCK_OUTPUT)) {
            return 0;
        }
        return faults.contains(HardwareFault.WEAK_OUTPUT)
                ? 0.5
                : faults.contains(HardwareFault.STRONG_OUTPUT) ? 1.5 : 1;
    }

    /** Decides this unit's current for the next step, which carries on from where the last one ended. */
    Waveform plan(SimulatedCell cell, double othersA, long nowMicros, double stepS) {
        Playing signal = firmware.signal();
        List<Sine> sines = List.of();
        if (signal != null) {
            signal.regulate(cell, othersA, stepS);
            sines = signal.sines(nowMicros, gain());
        }
        double steadyA = steadyA(nowMicros);
        double settlingA =
                currentA - steadyA - (sines.isEmpty() ? 0 : sines.get(0).currentA(0));
        planned = new Waveform(steadyA, Math.abs(settlingA) < SETTLED_A ? 0 : settlingA, sines);
        return planned;
    }

    boolean mayTrip(Range reachV) {
        Playing playing = firmware.playing();
        return playing != null
                && (Converters.voltageCounts(reachV.max()) > playing.setup().maxVoltage()
                        || Converters.voltageCounts(reachV.min())
                                < playing.setup().minVoltage());
    }

    /** Catches up with the planned step, which the cell has just taken. */
    void stepped(long nowMicros, double stepS, double cellV, double cellC) {
        double voltageV = faults.contains(HardwareFault.OPEN_SENSE_LEAD)
                ? 0
                : faults.contains(HardwareFault.REVERSED_CELL) ? -cellV : cellV;
        currentA = planned.currentA(stepS);
        double meanA = planned.sines().isEmpty()
                ? Math.abs(planned.steadyA())
                : 2 / Math.PI * planned.sines().get(0).amplitudeA();
        double finalC = ROOM_C + HEAT_SINK_K_PER_A * meanA;
        heatSinkC = finalC + (heatSinkC - finalC) * Math.exp(-stepS / HEAT_SINK_TIME_S);
        Playing playing = firmware.playing();
        if (playing == null) {
            return;
        }
        if (nowMicros == playing.ladder().dueMicros()) {
            firmware.sendData(converters.dataLine(voltageV, currentA, heatSinkC, cellC, faults));
        }
        String broken = brokenLimit(playing.setup(), voltageV, cellC);
        if (broken == null) {
            firmware.carryOn(playing, nowMicros);
        } else {
            firmware.fail(broken);
        }
    }

    private @Nullable String brokenLimit(Setup setup, double voltageV, double cellC) {
        int voltage = Converters.voltageCounts(voltageV);
        if (voltage > setup.maxVoltage()) {
            return "VOLTAGE HIGH";
        }
        if (voltage < setup.minVoltage()) {
            return "VOLTAGE LOW";
        }
        if (Converters.temperatureCounts(cellC) > setup.cellLimit()) {
            return "CELL TEMPERATURE";
        }
        return Converters.temperatureCounts(heatSinkC) > setup.heatSinkLimit() ? "HEAT SINK" : null;
    }
}
