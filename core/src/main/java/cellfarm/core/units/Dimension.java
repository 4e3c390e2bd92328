package cellfarm.core.units;

/** What a quantity measures, and the unit its value is held in. */
public enum Dimension {
    CURRENT("a current", "A", "2 A"),
    /** Multiples of the capacity per hour. */
    C_RATE("a C-rate", "C", "0.5C"),
    VOLTAGE("a voltage", "V", "3.6 V"),
    POWER("a power", "W", "10 W"),
    RESISTANCE("a resistance", "Ohm", "5 mOhm"),
    CHARGE("a charge", "Ah", "2 Ah"),
    ENERGY("an energy", "Wh", "10 Wh"),
    FREQUENCY("a frequency", "Hz", "10 Hz"),
    TIME("a time", "s", "30 minutes"),
    TEMPERATURE("a temperature", "°C", "25 °C"),
    VOLTAGE_RATE("a rate of voltage", "V/s", "1 mV/s"),
    TEMPERATURE_RATE("a rate of temperature", "K/s", "1 K/min"),
    VOLTAGE_PER_KELVIN("a temperature coefficient", "V/K", "-3 mV/K"),
    /** Written in per cent and held as a fraction: 50 % is 0.5. */
    SHARE("a percentage", "%", "50 %");

    private final String noun;
    private final String symbol;
    private final String example;

    Dimension(String noun, String symbol, String example) {
        this.noun = noun;
        this.symbol = symbol;
        this.example = example;
    }

    /** Its name with an article, for messages. */
    public String noun() {
        return noun;
    }

    /** A value in this dimension's unit, as text that reads back the same to nine digits. */
    public String format(double value) {
        return Numbers.format(this == SHARE ? value * 100 : value) + (this == C_RATE ? "" : " ") + symbol;
    }

    String example() {
        return example;
    }
}
