package cellfarm.core.sample;

/** Charge and energy since a run began, each direction apart, integrated at the full sample rate. None ever falls. */
public record Totals(double chargeAh, double dischargeAh, double chargeWh, double dischargeWh) {
    public static final Totals ZERO = new Totals(0, 0, 0, 0);

    /** These totals after a current has flowed for a time at a voltage. */
    public Totals after(double currentA, double voltageV, double durationS) {
        double movedAh = Math.abs(currentA) * durationS / 3600;
        double movedWh = movedAh * Math.abs(voltageV);
        return currentA >= 0
                ? new Totals(chargeAh + movedAh, dischargeAh, chargeWh + movedWh, dischargeWh)
                : new Totals(chargeAh, dischargeAh + movedAh, chargeWh, dischargeWh + movedWh);
    }

    public Totals minus(Totals earlier) {
        return new Totals(
                chargeAh - earlier.chargeAh,
                dischargeAh - earlier.dischargeAh,
                chargeWh - earlier.chargeWh,
                dischargeWh - earlier.dischargeWh);
    }

    public double netAh() {
        return chargeAh - dischargeAh;
    }
}
