package cellfarm.simulator.bench;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.link.ByteLink;
import cellfarm.simulator.cell.SimulatedCells;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;

/** The host's end of a simulated unit's link, speaking the message table by hand. */
final class Host {
    static final CellType NMC = CellTypes.builtIn("nmc-20ah").orElseThrow();

    private final ByteLink link;
    private final Deque<String> lines = new ArrayDeque<>();
    private final byte[] buffer = new byte[1 << 16];

    Host(SimulatedBench bench, int unit) throws IOException {
        link = bench.link(unit).open();
    }

    static SimulatedBench bench(double soc, int units) {
        return new SimulatedBench(SimulatedCells.nominal(NMC, soc), units, 1, Instant.EPOCH, Double.POSITIVE_INFINITY);
    }

    static String setup(int at1000, int at100, int at10) {
        return setup(at1000, at100, at10, 80, 55, 4.2, 2.5);
    }

    static String setup(int at1000, int at100, int at10, double sinkC, double cellC, double maxV, double minV) {
        return format(
                "B%05d%05d%05d%04d%04d%07d%07d%034d",
                at1000, at100, at10, celsius(sinkC), celsius(cellC), volts(maxV), volts(minV), 0);
    }

    static String pulse(double currentA, long onMillis, long offMillis, int repetitions) {
        return format("CCP%08d%010d%010d%05d", amperes(currentA), onMillis, offMillis, repetitions);
    }

    static String sine(double amplitudeA, double frequencyHz, int repetitions) {
        return format("COS%07d%010d%05d", amperes(amplitudeA), Math.round(frequencyHz * 1e6), repetitions);
    }

    static String regulate(double currentA, double voltageV, double endA, int endMillis) {
        return format(
                "CC%s%08d%08d%08d%07d",
                currentA > 0 ? "C" : "D", amperes(currentA), volts(voltageV), amperes(endA), endMillis);
    }

    static double voltageV(String line) {
        return Integer.parseInt(line.substring(1, 9)) * 5.6 / 8_388_607;
    }

    static double currentA(String line) {
        return Integer.parseInt(line.substring(9, 17)) * 50.0 / 8_388_607;
    }

    static double temperatureC(String line, int sensor) {
        return Integer.parseInt(line.substring(17 + 4 * sensor, 21 + 4 * sensor)) * 3.3 / 4095 / 0.0075 - 273.15;
    }

    static List<String> data(List<String> lines) {
        return lines.stream().filter(line -> line.startsWith("D")).toList();
    }

    private static String format(String form, Object... fields) {
        return String.format(Locale.ROOT, form, fields);
    }

    private static long volts(double voltageV) {
        return Math.round(voltageV / 5.6 * 8_388_607);
    }

    private static long amperes(double currentA) {
        return Math.round(currentA / 50 * 8_388_607);
    }

    private static long celsius(double temperatureC) {
        return Math.round((temperatureC + 273.15) * 0.0075 / 3.3 * 4095);
    }

    ByteLink link() {
        return link;
    }

    void send(String... commands) throws IOException {
        for (String command : commands) {
            link.write((command + "\n").getBytes(StandardCharsets.ISO_8859_1));
        }
    }

    /** Sends commands, starts the list, and takes the echoes. */
    void start(String... commands) throws IOException {
        send(commands);
        assertThat(arrived()).containsExactly(commands);
        send("S0001");
        assertThat(next()).isEqualTo("S0001");
    }

    String next() throws IOException {
        if (lines.isEmpty()) {
            fetch(2_000_000);
        }
        return lines.remove();
    }

    /** The lines that are there without any time passing. */
    List<String> arrived() throws IOException {
        fetch(0);
        List<String> arrived = List.copyOf(lines);
        lines.clear();
        return arrived;
    }

    /** Everything before the next IREADY. */
    List<String> untilReady() throws IOException {
        List<String> said = new ArrayList<>();
        for (String line = next(); !line.equals("IREADY"); line = next()) {
            said.add(line);
        }
        return said;
    }

    private void fetch(long timeoutMicros) throws IOException {
        new String(buffer, 0, link.read(buffer, timeoutMicros), StandardCharsets.ISO_8859_1)
                .lines()
                .forEach(lines::add);
    }
}
