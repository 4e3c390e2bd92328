package cellfarm.cli.chamber;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import cellfarm.agent.link.Links;
import cellfarm.core.link.ByteLink;
import cellfarm.core.testing.PtyPair;
import cellfarm.orchestrator.chamber.ModbusAddress;
import cellfarm.orchestrator.chamber.WatlowF4;
import cellfarm.simulator.chamber.RtuBus;
import cellfarm.simulator.chamber.SimulatedChamber;
import cellfarm.simulator.chamber.SimulatedF4;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.FutureTask;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WatlowF4Test {
    @Property(seed = "1", tries = 40)
    void anySetPointArrivesInEveryScaleAndFraming(
            @ForAll @IntRange(min = -600, max = 1500) int tenths,
            @ForAll @IntRange(max = 2) int decimals,
            @ForAll boolean celsius,
            @ForAll boolean rtu)
            throws IOException {
        SimulatedF4 controller = new SimulatedF4(new Calendar(), -12.5);
        controller.display(decimals, celsius);
        try (SimulatedChamber chamber = SimulatedChamber.start(controller, 0, rtu)) {
            WatlowF4.Display display = WatlowF4.visit(ModbusAddress.parse(chamber.address()), tenths / 10.0);
            double halfCountK = Math.pow(10, -decimals) / (celsius ? 2 : 3.6) + 1e-9;
            assertThat(controller.setPointC()).isCloseTo(tenths / 10.0, within(halfCountK));
            assertThat(display.setPointC()).isCloseTo(controller.setPointC(), within(1e-9));
            assertThat(display.temperatureC()).isCloseTo(-12.5, within(halfCountK));
        }
    }

    /** Minus 40.0 is 0xFE70 in either unit, so these bytes hold the simulator to the register map, not to the driver. */
    @Test
    void theSimulatorAnswersInSignedTenths() {
        RtuBus bus = new RtuBus(Map.of(1, new SimulatedF4(new Calendar(), -40)));
        StringBuilder answer = new StringBuilder();
        for (byte next : HexFormat.of().parseHex("55" + "010300640001c5d5")) {
            answer.append(HexFormat.of().formatHex(bus.take(next)));
        }
        assertThat(answer.toString()).hasSize(14).startsWith("010302fe70");
    }

    @Test
    void twoControllersShareASerialLine(@TempDir Path folder) throws IOException, InterruptedException {
        SimulatedF4 first = new SimulatedF4(new Calendar(), 25);
        SimulatedF4 second = new SimulatedF4(new Calendar(), 5);
        second.display(0, false);
        try (PtyPair cable = PtyPair.open(folder);
                ByteLink far = Links.opener(cable.far(), 19_200).open()) {
            Thread serving = new Thread(new FutureTask<>(() -> {
                new RtuBus(Map.of(1, first, 7, second)).serve(far);
                return true;
            }));
            serving.start();
            try {
                assertThat(WatlowF4.visit(ModbusAddress.parse(cable.near() + "?baud=19200"), -20.5))
                        .isEqualTo(new WatlowF4.Display(25, -20.5, 0.1, 0));
                assertThat(WatlowF4.visit(ModbusAddress.parse(cable.near() + "?unit=7&baud=19200"), null)
                                .temperatureC())
                        .isCloseTo(5, within(1e-9));
                assertThat(second.setPointC()).isEqualTo(5);
                assertThatThrownBy(() -> WatlowF4.visit(ModbusAddress.parse(cable.near() + "?unit=2"), null))
                        .hasMessageContaining("does not answer as unit 2");
            } finally {
                serving.interrupt();
                serving.join();
            }
        }
        assertThatThrownBy(() -> WatlowF4.visit(
                        ModbusAddress.parse(folder.resolve("gone").toString()), null))
                .hasMessageContaining("does not exist");
    }

    @Test
    void whatTheControllerCannotTakeChangesNothing() {
        try (SimulatedChamber chamber = SimulatedChamber.start(new Calendar(), 25)) {
            ModbusAddress address = ModbusAddress.parse(chamber.address());
            assertThatThrownBy(() -> WatlowF4.visit(address, 200.0)).hasMessageContaining("refuses the set point");
            chamber.controller().display(3, true);
            assertThatThrownBy(() -> WatlowF4.visit(address, 45.0)).hasMessageContaining("too many decimals");
            chamber.controller().display(9, true);
            assertThatThrownBy(() -> WatlowF4.visit(address, 0.0)).hasMessageContaining("no Watlow F4");
            assertThat(chamber.controller().setPointC()).isEqualTo(25);
        }
    }
}
