package cellfarm.analysis.cycler;

/** One of an instrument's counters, which may start again anywhere: at a step, at some steps only, or in the middle. */
final class Counter {
    long resetsAtSteps;
    long carriesOverSteps;
    private final boolean isCharge;

    /** 1 or -1 when it counts only a charge or only a discharge. */
    private final int ownWay;

    private final int place;
    private final double factor;
    private final boolean isNet;
    private final Notes notes;
    private double last = Double.NaN;

    Counter(Role role, double factor, boolean isNet, Notes notes) {
        isCharge = role.units == UnitKind.CHARGE;
        ownWay = switch (role) {
            case CHARGE_IN, ENERGY_IN -> 1;
            case CHARGE_OUT, ENERGY_OUT -> -1;
            default -> 0;
        };
        this.place = Entry.COUNTERS.indexOf(role);
        this.factor = factor;
        this.isNet = isNet;
        this.notes = notes;
    }

    /** What it counted since the row before: signed like the current. The current's own integral tells a reset. */
    double advance(Entry entry, double expected, int direction) {
        double value = isNet ? entry.counters[place] * factor : Math.abs(entry.counters[place] * factor);
        double before = last;
        if (Double.isNaN(value) || (value == before && !entry.startsStep)) {
            return 0;
        }
        last = value;
        if (Double.isNaN(before)) {
            if (value != 0 && isCharge) {
                notes.add("the charge counter does not start at zero; what it held is left out");
            }
            return 0;
        }
        int way = ownWay != 0 ? ownWay : direction;
        boolean mayRestart = entry.startsStep || Math.abs(value) < Math.abs(before) / 2;
        double counted =
                mayRestart && before != 0 && restarts(entry, value, before, expected, way) ? value : value - before;
        return isNet ? counted : counted > 0 ? way * counted : 0;
    }

    private boolean restarts(Entry entry, double value, double before, double expected, int way) {
        double wanted = isNet ? expected : Math.max(0, way * expected);
        boolean restarted = Math.abs(value - wanted) < Math.abs(value - before - wanted);
        if (entry.startsStep) {
            resetsAtSteps += restarted ? 1 : 0;
            carriesOverSteps += restarted ? 0 : 1;
        } else if (restarted && isCharge() && Math.abs(before) > 3 * Math.abs(wanted)) {
            notes.count("the charge counter starts again in the middle of a step; its parts are added", entry.line);
        }
        return restarted;
    }

    boolean isCharge() {
        return isCharge;
    }
}
