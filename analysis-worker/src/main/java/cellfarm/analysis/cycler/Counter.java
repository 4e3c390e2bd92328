package cellfarm.analysis.cycler;

/** One of an instrument's counters, which may start again anywhere: at a step, at some steps only, or in the middle. */
final class Counter {
    long resetsAtSteps;
    long carriesOverSteps;
    private final Role role;
    private final int place;
    private final double factor;
    private final boolean isNet;
    private final Notes notes;
    private double last = Double.NaN;

    Counter(Role role, double factor, boolean isNet, Notes notes) {
        this.role = role;
        this.place = Entry.COUNTERS.indexOf(role);
        this.factor = factor;
        this.isNet = isNet;
        this.notes = notes;
    }

    /** What it counted since the row before: signed like the current. The current's own integral tells a reset. */
    double advance(Entry entry, double expected, int direction) {
        double value = isNet ? entry.counters[place] * factor : Math.abs(entry.counters[place] * factor);
        double before = last;
        last = Double.isNaN(value) ? last : value;
        if (Double.isNaN(before) && Math.abs(value) > 0 && isCharge()) {
            notes.add("the charge counter does not start at zero; what it held is left out");
        }
        if (Double.isNaN(value) || Double.isNaN(before)) {
            return 0;
        }
        int way = role == Role.CHARGE_IN || role == Role.ENERGY_IN
                ? 1
                : role == Role.CHARGE_OUT || role == Role.ENERGY_OUT ? -1 : direction;
        double wanted = isNet ? expected : Math.max(0, way * expected);
        boolean hasCollapsed = Math.abs(value) < Math.abs(before) / 2;
        boolean restarted = (entry.startsStep || hasCollapsed)
                && before != 0
                && Math.abs(value - wanted) < Math.abs(value - before - wanted);
        if (entry.startsStep && before != 0) {
            resetsAtSteps += restarted ? 1 : 0;
            carriesOverSteps += restarted ? 0 : 1;
        } else if (restarted && isCharge() && Math.abs(before) > 3 * Math.abs(wanted)) {
            notes.count("the charge counter starts again in the middle of a step; its parts are added", entry.line);
        }
        double counted = restarted ? value : value - before;
        return isNet ? counted : way * Math.max(0, counted);
    }

    boolean isCharge() {
        return role.units == UnitKind.CHARGE;
    }
}
