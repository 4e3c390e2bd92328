package cellfarm.agent.rack;

import cellfarm.agent.channel.Recovery;
import cellfarm.agent.instrument.Driver;
import cellfarm.agent.instrument.Instrument;
import cellfarm.agent.link.Links;
import cellfarm.agent.link.TrafficLog;
import cellfarm.core.link.Clock;
import cellfarm.core.link.LinkOpener;
import cellfarm.core.message.Hello;
import cellfarm.core.sample.Calibration;
import cellfarm.core.sample.Certificate;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The channels that one agent process drives. */
public record Rack(String agent, List<Channel> channels) {
    /**
     * One channel.
     *
     * @param units more than one for a parallel group, whose first has the cell's sensors and regulates
     */
    public record Channel(String name, List<Unit> units, Hello.@Nullable Cell cell, Recovery recovery) {
        public List<Certificate> certificates() {
            return units.stream()
                    .flatMap(unit -> Stream.ofNullable(unit.certificate()))
                    .toList();
        }

        /** Names a unit, counted from 1, for people. */
        public String nameOf(int unit) {
            return units.size() == 1 ? name : name + " unit " + unit;
        }
    }

    /**
     * One instrument.
     *
     * @param certificate where its calibration came from, if {@code cellfarm calibrate} made it
     * @param trafficLog the file that gets a copy of all that passes on its link
     */
    public record Unit(
            String port,
            Driver driver,
            Calibration calibration,
            @Nullable Certificate certificate,
            @Nullable Path trafficLog) {
        public LinkOpener opener() {
            LinkOpener plain = Links.opener(port, driver.baud());
            return trafficLog == null ? plain : new TrafficLog(trafficLog).around(plain);
        }

        /** On the host's clock. Nothing is opened yet. */
        public Instrument instrument(double speed) {
            return driver.instrument(opener(), Clock.SYSTEM, calibration, speed);
        }

        /** The same unit with no correction of its voltage or current. */
        public Unit uncalibrated() {
            Calibration nominal = driver.nominalCalibration(0);
            return new Unit(
                    port,
                    driver,
                    new Calibration(
                            nominal.voltage(),
                            nominal.current(),
                            calibration.temperature(),
                            calibration.fittedSensors()),
                    null,
                    trafficLog);
        }
    }

    /** Changes a unit, given its channel and its number from 1. */
    interface Change {
        Unit of(Channel channel, int number, Unit unit);
    }

    /** Each unit takes its newest certificate for its driver, in place of the rack file's gains and offsets. */
    public Rack calibratedBy(List<Certificate> certificates) {
        return with((channel, number, unit) -> certificates.stream()
                .filter(found -> found.channel().equals(channel.name())
                        && found.unit() == number
                        && found.driver().equals(unit.driver().capabilities().driver()))
                .max(Comparator.comparingInt(Certificate::version))
                .map(newest -> new Unit(
                        unit.port(),
                        unit.driver(),
                        newest.appliedTo(unit.uncalibrated().calibration()),
                        newest,
                        unit.trafficLog()))
                .orElse(unit));
    }

    public Rack loggingTrafficIn(Path folder) {
        return with((channel, number, unit) -> new Unit(
                unit.port(),
                unit.driver(),
                unit.calibration(),
                unit.certificate(),
                folder.resolve(channel.name() + (channel.units().size() > 1 ? "+" + number : "") + ".log")));
    }

    private Rack with(Change change) {
        return new Rack(
                agent,
                channels.stream()
                        .map(channel -> new Channel(
                                channel.name(),
                                IntStream.range(0, channel.units().size())
                                        .mapToObj(index -> change.of(
                                                channel,
                                                index + 1,
                                                channel.units().get(index)))
                                        .toList(),
                                channel.cell(),
                                channel.recovery()))
                        .toList());
    }
}
