package cellfarm.core.regime.reading;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Limits;
import cellfarm.core.excitation.PrbsMode;
import cellfarm.core.excitation.Staircase;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Amount;
import cellfarm.core.regime.Drive;
import cellfarm.core.regime.Preset;
import cellfarm.core.units.Dimension;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Holds an impedance measurement against the cell type and the limits in force. */
record ExcitationSafety(CellType cell, Limits limits) {
    /** Covers the rounding of C-rates, so that a step may ask for exactly the limit. */
    private static final double ROUNDING = 1 + 1e-8;

    private static final double LONGEST_S = 3650 * 86_400.0;
    private static final double ONE_UNIT_A = 50;

    /** One program, whose charge moves by {@code swingS} for each ampere of amplitude. */
    private record Part(double lowestHz, double amplitudeA, double swingS, double durationS) {}

    /** What is wrong with an action; empty also for one that is no excitation. */
    Optional<String> fault(Action action) {
        if (action instanceof Action.Sweep sweep) {
            // A half cycle moves the charge I / (π f).
            List<Part> parts = sweep.tones().stream()
                    .map(tone -> new Part(
                            tone.frequencyHz(),
                            amperes(tone.amplitude()),
                            1 / (Math.PI * tone.frequencyHz()),
                            tone.cycles() / tone.frequencyHz()))
                    .toList();
            return partsFault(parts, sweep.drive(), true, true, "a half cycle")
                    .or(() -> presetFault(sweep.preset()))
                    .or(() -> parts.stream()
                            .filter(part -> !sweep.drive().adapts() && part.amplitudeA() > ONE_UNIT_A)
                            .findFirst()
                            .map(part -> "Even in a group, one amplifier plays a sine. Use an amplitude of at most "
                                    + Dimension.CURRENT.format(ONE_UNIT_A) + "."));
        }
        if (action instanceof Action.Multisine multisine) {
            List<Part> parts = multisine.bands().stream()
                    .map(band ->
                            part(band.tonesHz().get(0), multisine.amplitude(), band.withPeak(1, multisine.phases())))
                    .toList();
            return partsFault(parts, multisine.drive(), true, true, "the multisine");
        }
        if (action instanceof Action.Prbs prbs) {
            List<Part> parts = prbs.bursts().stream()
                    .map(burst -> part(burst.linesHz().get(0), prbs.amplitude(), burst.staircase(1)))
                    .toList();
            return partsFault(
                            parts,
                            Drive.AS_WRITTEN,
                            prbs.mode() != PrbsMode.DISCHARGE,
                            prbs.mode() != PrbsMode.CHARGE,
                            "the sequence")
                    .or(() -> Optional.ofNullable(prbs.ceilingV())
                            .flatMap(ceilingV -> voltageFault(
                                    "A ceiling of ", ceilingV, limits.maxVoltageV() - Action.Prbs.BELOW_LIMIT_V)));
        }
        return Optional.empty();
    }

    private Part part(double lowestHz, Amount amplitude, Staircase unit) {
        return new Part(lowestHz, amperes(amplitude), unit.swingAs(), unit.durationMillis() / 1e3);
    }

    private Optional<String> partsFault(
            List<Part> parts, Drive drive, boolean charges, boolean discharges, String mover) {
        double biasA = amperes(drive.bias());
        double roomA = Math.min(
                charges ? limits.maxChargeCurrentA() - biasA : Double.POSITIVE_INFINITY,
                discharges ? limits.maxDischargeCurrentA() + biasA : Double.POSITIVE_INFINITY);
        if (roomA <= 0) {
            return Optional.of("A bias of " + Dimension.CURRENT.format(biasA)
                    + " leaves no room under the current limit. Lower it.");
        }
        if (parts.stream().mapToDouble(Part::durationS).sum() > LONGEST_S) {
            return Optional.of("This step would last over 3650 days. Use fewer cycles or higher frequencies.");
        }
        double budgetAs = Drive.AS_WRITTEN.mostSwingAs(cell.capacityAh());
        for (Part part : parts) {
            if (Math.abs(biasA) * part.durationS() > budgetAs * ROUNDING) {
                return Optional.of(movesTooMuch(part, "the bias", budgetAs / part.durationS()));
            }
            if (!drive.adapts() && part.amplitudeA() > roomA * ROUNDING) {
                return Optional.of("An amplitude of " + Dimension.CURRENT.format(part.amplitudeA())
                        + (biasA == 0 ? "" : " on this bias") + " is above the current limit. Use at most "
                        + Dimension.CURRENT.format(roomA) + ".");
            }
        }
        return parts.stream()
                .filter(part -> !drive.adapts() && part.amplitudeA() * part.swingS() > budgetAs * ROUNDING)
                .max(Comparator.comparingDouble(part -> part.amplitudeA() * part.swingS()))
                .map(part -> movesTooMuch(part, mover, budgetAs / part.swingS()));
    }

    private static String movesTooMuch(Part part, String mover, double mostA) {
        return "At " + ExcitationReader.rough(Dimension.FREQUENCY, part.lowestHz()) + ", " + mover + " would move over "
                + Dimension.SHARE.format(Drive.MOST_SWING_SHARE) + " of the capacity. Use at most "
                + ExcitationReader.rough(Dimension.CURRENT, mostA) + " there.";
    }

    private Optional<String> presetFault(@Nullable Preset preset) {
        if (preset == null) {
            return Optional.empty();
        }
        if (preset.isSoc() && (preset.level() < 0 || preset.level() > 1)) {
            return Optional.of("The cell cannot be held at " + Dimension.SHARE.format(preset.level())
                    + " SoC. Empty is 0 % and full is 100 %.");
        }
        return preset.longestS() > LONGEST_S
                ? Optional.of("'hold_for' may be 3650 days at most.")
                : voltageFault("A hold at ", preset.voltageV(cell), limits.maxVoltageV());
    }

    private Optional<String> voltageFault(String what, double voltageV, double mostV) {
        return voltageV * ROUNDING >= limits.minVoltageV() && voltageV <= mostV * ROUNDING
                ? Optional.empty()
                : Optional.of(what + Dimension.VOLTAGE.format(voltageV) + " does not fit the limits. Stay between "
                        + Dimension.VOLTAGE.format(limits.minVoltageV()) + " and " + Dimension.VOLTAGE.format(mostV)
                        + ".");
    }

    private double amperes(Amount amount) {
        return amount.resolve(cell.capacityAh());
    }
}
