package cellfarm.simulator.sourcemeter;

import java.util.ArrayList;
import java.util.List;

/** The commands that a unit knows: those for fixed levels and single readings. Sweeps, lists and buffers are left out. */
final class Firmware {
    /** A limit must be at least this share of the measuring range. */
    private static final double LEAST_LIMIT_OF_RANGE = 0.001;

    final Parser parser = new Parser();

    private final Analogue analogue;
    private final Ranges ranges;
    private long relayClosings;

    Firmware(Analogue analogue, Ranges ranges, String serialNumber) {
        this.analogue = analogue;
        this.ranges = ranges;
        parser.query(
                "*IDN?",
                () -> "KEITHLEY INSTRUMENTS INC.,MODEL " + ranges.model() + "," + serialNumber + ",C32 simulated");
        parser.action("*RST", () -> analogue.settings = new Settings());
        parser.query("*OPC?", () -> "1");
        parser.query(":READ?", this::read);
        defineOutput();
        defineSource();
        defineSense();
        defineSystem();
    }

    long relayClosings() {
        return relayClosings;
    }

    private Settings settings() {
        return analogue.settings;
    }

    private void defineOutput() {
        parser.setting(":OUTPut[1][:STATe]", value -> switchOutput(Parser.bool(value)), () -> flag(settings().isOn));
        parser.setting(
                ":OUTPut[1]:SMODe",
                value -> settings().offState = Parser.choice(value, "HIMPedance", "NORMal", "ZERO", "GUARd"),
                () -> settings().offState);
        parser.setting(
                ":ROUTe:TERMinals",
                value -> {
                    String terminals = Parser.choice(value, "FRONt", "REAR");
                    settings().isOn &= terminals.equals(settings().terminals);
                    settings().terminals = terminals;
                },
                () -> settings().terminals);
    }

    private void defineSource() {
        parser.setting(
                ":SOURce[1]:FUNCtion[:MODE]",
                value -> {
                    String source = Parser.choice(value, "VOLTage", "CURRent");
                    settings().isOn &= source.equals(settings().source);
                    settings().source = source;
                },
                () -> settings().source);
        parser.setting(
                ":SOURce[1]:VOLTage[:LEVel][:IMMediate][:AMPLitude]",
                this::setLevelV,
                () -> Analogue.text(settings().levelV));
        parser.setting(
                ":SOURce[1]:CURRent[:LEVel][:IMMediate][:AMPLitude]",
                value -> {
                    double levelA = anyNumber(value);
                    ranges.currentRangeA(levelA);
                    settings().levelA = levelA;
                },
                () -> Analogue.text(settings().levelA));
        parser.setting(
                ":SOURce[1]:VOLTage:RANGe",
                value -> {
                    double rangeV = ranges.voltageRangeV(anyNumber(value));
                    ranges.requirePower(rangeV, settings().limitRangeA);
                    settings().sourceRangeV = rangeV;
                    settings().sourceRangeIsAutomatic = false;
                },
                () -> Analogue.text(Ranges.REACH * settings().sourceRangeV));
        parser.setter(
                ":SOURce[1]:VOLTage:PROTection[:LEVel]", value -> settings().protectionV = Math.abs(anyNumber(value)));
        parser.setter(":SOURce[1]:DELay", value -> settings().delayS = Parser.number(value, 0, 999.9999));
        only(":SOURce[1]:VOLTage:MODE", "FIXed");
        only(":SOURce[1]:CURRent:MODE", "FIXed");
        only(":SOURce[1]:CLEar:AUTO", "OFF", "0");
    }

    private void defineSense() {
        parser.setting(
                "[:SENSe[1]]:CURRent[:DC]:PROTection[:LEVel]", this::setLimitA, () -> Analogue.text(settings().limitA));
        parser.setting(
                "[:SENSe[1]]:VOLTage[:DC]:PROTection[:LEVel]",
                value -> {
                    double limitV = anyNumber(value);
                    ranges.voltageRangeV(limitV);
                    settings().limitV = Math.abs(limitV);
                },
                () -> Analogue.text(settings().limitV));
        parser.setting(
                "[:SENSe[1]]:CURRent[:DC]:RANGe[:UPPer]",
                this::setSenseRange,
                () -> Analogue.text(Ranges.REACH * settings().senseRangeA));
        parser.setter(
                "[:SENSe[1]]:CURRent[:DC]:RANGe:AUTO", value -> settings().senseRangeIsAutomatic = Parser.bool(value));
        parser.setter(
                "[:SENSe[1]]:CURRent[:DC]:NPLCycles",
                value -> settings().powerLineCycles = Parser.number(value, 0.01, 10));
        parser.setter("[:SENSe[1]]:FUNCtion:CONCurrent", value -> settings().concurrent = Parser.bool(value));
        parser.setter("[:SENSe[1]]:FUNCtion[:ON]", value -> {
            List<String> functions = functions(value);
            if (!settings().concurrent) {
                if (functions.size() > 1) {
                    throw new ScpiError(-221, "Settings conflict");
                }
                settings().measured.clear();
            }
            settings().measured.addAll(functions);
        });
        parser.setter("[:SENSe[1]]:FUNCtion:OFF", value -> functions(value).forEach(settings().measured::remove));
        only("[:SENSe[1]]:AVERage[:STATe]", "OFF", "0");
    }

    private void defineSystem() {
        parser.setting(
                ":SYSTem:RSENse",
                value -> {
                    boolean fourWires = Parser.bool(value);
                    settings().isOn &= fourWires == settings().fourWires;
                    settings().fourWires = fourWires;
                },
                () -> flag(settings().fourWires));
        parser.setter(":SYSTem:AZERo[:STATe]", value -> {
            if (!value.equalsIgnoreCase("ONCE")) {
                settings().zeroesItself = Parser.bool(value);
            }
        });
        parser.action(":SYSTem:TIME:RESet", () -> analogue.stampOriginMicros = analogue.nowMicros);
        parser.setter(":FORMat[:DATA]", value -> {
            if (!Parser.choice(value.split(",", -1)[0], "ASCii", "REAL", "SREal")
                    .equals("ASC")) {
                throw new ScpiError(701, "ASCII only with RS-232");
            }
        });
        parser.setter(":FORMat:ELEMents[:SENSe[1]]", value -> {
            List<String> elements = new ArrayList<>();
            for (String name : value.split(",", -1)) {
                elements.add(Parser.choice(name.strip(), "VOLTage", "CURRent", "RESistance", "TIME", "STATus"));
            }
            settings().elements.clear();
            settings().elements.addAll(elements);
        });
        only(":ARM:COUNt", "1");
        only(":ARM:SOURce", "IMMediate");
        only(":TRIGger:COUNt", "1");
        only(":TRIGger:SOURce", "IMMediate");
        only(":TRIGger:DELay", "0");
    }

    /** A setting of which only the value after a reset is simulated. */
    private void only(String header, String... spellings) {
        parser.setter(header, value -> Parser.choice(value, spellings));
    }

    private void switchOutput(boolean on) throws ScpiError {
        if (on && analogue.faults.contains(MeterFault.INTERLOCK_OPEN)) {
            throw new ScpiError(802, "OUTPUT blocked by output enable");
        }
        if (on && analogue.faults.contains(MeterFault.OVERHEATED)) {
            throw new ScpiError(810, "OUTPUT blocked by Over Temp");
        }
        relayClosings += on && !settings().isOn && settings().offState.equals("HIMP") ? 1 : 0;
        settings().isOn = on;
    }

    private String read() throws ScpiError {
        if (!settings().isOn) {
            throw new ScpiError(803, "Not permitted with OUTPUT off");
        }
        return analogue.read();
    }

    private void setLevelV(String value) throws ScpiError {
        double levelV = anyNumber(value);
        double rangeV = ranges.voltageRangeV(levelV);
        if (settings().sourceRangeIsAutomatic) {
            ranges.requirePower(rangeV, settings().limitRangeA);
            settings().sourceRangeV = rangeV;
        } else if (rangeV > settings().sourceRangeV) {
            throw ScpiError.outOfRange();
        }
        settings().levelV = levelV;
    }

    private void setLimitA(String value) throws ScpiError {
        double limitA = Math.abs(anyNumber(value));
        double rangeA = ranges.currentRangeA(limitA);
        ranges.requirePower(settings().sourceRangeV, rangeA);
        if (limitA < LEAST_LIMIT_OF_RANGE * (settings().senseRangeIsAutomatic ? rangeA : settings().senseRangeA)) {
            throw new ScpiError(822, "Too small for sense range");
        }
        settings().limitA = limitA;
        settings().limitRangeA = rangeA;
        settings().senseRangeA = settings().senseRangeIsAutomatic ? rangeA : Math.min(settings().senseRangeA, rangeA);
    }

    private void setSenseRange(String value) throws ScpiError {
        double rangeA = ranges.currentRangeA(anyNumber(value));
        if (settings().source.equals("CURR")) {
            throw new ScpiError(823, "Invalid with source read-back on");
        }
        if (rangeA > settings().limitRangeA) {
            throw new ScpiError(824, "Cannot exceed compliance range");
        }
        settings().senseRangeA = rangeA;
        settings().senseRangeIsAutomatic = false;
    }

    private static List<String> functions(String list) throws ScpiError {
        List<String> functions = new ArrayList<>();
        for (String quoted : list.split(",", -1)) {
            if (!quoted.strip().matches("\"[^\"]*\"|'[^']*'")) {
                throw new ScpiError(-104, "Data type error");
            }
            functions.add(
                    Parser.choice(quoted.strip().replaceAll("(?i)[\"']|:DC", ""), "VOLTage", "CURRent", "RESistance"));
        }
        return functions;
    }

    private static double anyNumber(String value) throws ScpiError {
        return Parser.number(value, -Settings.ANY, Settings.ANY);
    }

    private static String flag(boolean isSet) {
        return isSet ? "1" : "0";
    }
}
