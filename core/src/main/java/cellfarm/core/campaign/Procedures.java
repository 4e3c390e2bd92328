package cellfarm.core.campaign;

import cellfarm.core.cell.CellType;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.YamlNode;
import cellfarm.core.regime.reading.RegimeReader;
import cellfarm.core.units.Dimension;
import cellfarm.core.units.Quantity;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Writes a campaign's regimes. Each wraps its steps in a block, so that the channel itself tags the data. */
final class Procedures {
    private static final String USUAL_LOG = "every 30 s or ${5 mV * cell.series}";
    private static final String CHARGE = "include: charge-cccv";

    /** A cycle between two states of charge, from 0 to 1. */
    record Cycle(Quantity charge, Quantity discharge, double lowSoc, double highSoc, double restS) {}

    private final YamlNode root;
    private final String name;
    private final CellType type;
    private final Function<String, Optional<String>> files;

    Procedures(YamlNode root, String name, CellType type, Function<String, Optional<String>> files) {
        this.root = root;
        this.name = name;
        this.type = type;
        this.files = files;
    }

    static boolean hasOwnSteps(YamlNode entry) {
        return Stream.of("steps", "regime", "with").anyMatch(entry.map()::containsKey);
    }

    Procedure reference(YamlNode entry, double settleS) {
        int from = entry.line();
        // Thinning would cost a user's own pulses their first samples.
        RegimeText regime = head("reference test", from, !hasOwnSteps(entry))
                .line(0, "parameters: {settles: false}", from)
                .line(0, "steps:", from)
                .line(1, "- block: settling", from)
                .line(2, "when: ${settles}", from)
                .line(2, "steps:", from)
                .steps(3, from, "Rest for " + Dimension.TIME.format(settleS) + " (log every 1 minute)")
                .line(1, "- block: " + Procedure.REFERENCE, from);
        if (hasOwnSteps(entry)) {
            return end(own(regime, entry));
        }
        double pulseA = Math.min(
                Math.max(type.chargeCurrentA(), type.dischargeCurrentA()),
                type.limits().maxDischargeCurrentA());
        return end(regime.line(2, "steps:", from)
                .steps(
                        3,
                        from,
                        CHARGE,
                        "Rest for 30 minutes",
                        "Discharge at ${cell.discharge_current} until ${cell.cutoff_voltage}",
                        "Rest for 10 minutes",
                        "Go to 50 % SoC at ${cell.charge_current}",
                        "Rest for 30 minutes",
                        "Discharge at " + Dimension.CURRENT.format(pulseA)
                                + " for 10 s or until ${cell.cutoff_voltage} (0.1 second period)",
                        "Rest for 1 minute"));
    }

    /** By way of full, because a flat voltage curve says little about where a cell starts. */
    Procedure preparation(String family, double soc, int from) {
        RegimeText regime = head("preparation for " + family, from, true)
                .line(0, "steps:", from)
                .line(1, "- block: " + Procedure.PREPARATION, from)
                .line(2, "steps:", from)
                .steps(3, from, CHARGE);
        if (soc < 1) {
            regime.steps(3, from, dischargeTo(soc, "${cell.discharge_current}"));
        }
        return end(regime);
    }

    Procedure rest(String family, int from) {
        return end(beginStress(family, from)
                .line(1, "- block: " + Procedure.STRESS, from)
                .line(2, "steps:", from)
                .steps(3, from, "Rest for ${time} (log every 5 minutes or ${1 mV * cell.series})"));
    }

    Procedure cycling(String family, Cycle cycle, int from) {
        RegimeText regime = beginStress(family, from);
        String down = dischargeTo(cycle.lowSoc(), cycle.discharge().toString());
        // A cycle that never fills the cell counts its charge from one that did.
        regime.line(1, "- block: " + Procedure.PREPARATION, from).line(2, "steps:", from);
        if (cycle.highSoc() < 1) {
            fill(regime, cycle, from);
        }
        if (cycle.highSoc() < 1 || cycle.lowSoc() == 0) {
            regime.steps(3, from, down);
        } else {
            regime.steps(3, from, "Rest for 1 minute");
        }
        loop(regime, from).line(2, "steps:", from);
        if (cycle.highSoc() < 1) {
            regime.steps(3, from, "Go to " + Dimension.SHARE.format(cycle.highSoc()) + " SoC at " + cycle.charge());
        } else {
            fill(regime, cycle, from);
        }
        String[] rest =
                cycle.restS() > 0 ? new String[] {"Rest for " + Dimension.TIME.format(cycle.restS())} : new String[0];
        return end(regime.steps(3, from, rest).steps(3, from, down).steps(3, from, rest));
    }

    Procedure ownCycling(String family, YamlNode entry) {
        return end(own(loop(beginStress(family, entry.line()), entry.line()), entry));
    }

    private static void fill(RegimeText regime, Cycle cycle, int from) {
        regime.steps(3, from, CHARGE).line(4, "with: {current: " + cycle.charge() + "}", from);
    }

    private static String dischargeTo(double soc, String current) {
        return soc == 0
                ? "Discharge at " + current + " until ${cell.cutoff_voltage}"
                : "Go to " + Dimension.SHARE.format(soc) + " SoC at " + current;
    }

    private static RegimeText loop(RegimeText regime, int from) {
        return regime.line(1, "- block: " + Procedure.STRESS, from)
                .line(2, "repeat: ${cycles}", from)
                .line(2, "until: ${time}", from)
                .line(2, "cycle: true", from);
    }

    private static RegimeText own(RegimeText regime, YamlNode entry) {
        if (entry.map().containsKey("steps")) {
            if (entry.map().containsKey("regime") || entry.map().containsKey("with")) {
                throw entry.problem("Give 'steps', or 'regime' and its 'with', but not both.");
            }
            return regime.entry(2, "steps", entry.required("steps"));
        }
        regime.entry(2, "include", entry.required("regime"));
        entry.optional("with").ifPresent(with -> regime.entry(2, "with", with));
        return regime;
    }

    private RegimeText beginStress(String family, int from) {
        return head(family, from, true)
                .line(0, "parameters: {cycles: 1, time: 1 day}", from)
                .line(0, "steps:", from);
    }

    private RegimeText head(String title, int from, boolean thinned) {
        String whole = name + ": " + title;
        RegimeText regime = new RegimeText()
                .line(0, "name: " + RegimeText.scalar(whole.substring(0, Math.min(200, whole.length()))), from);
        root.optional("limits").ifPresent(limits -> regime.entry(0, "limits", limits));
        if (thinned) {
            root.optional("log")
                    .ifPresentOrElse(
                            log -> regime.entry(0, "log", log), () -> regime.line(0, "log: " + USUAL_LOG, from));
        }
        return regime;
    }

    private Procedure end(RegimeText text) {
        Procedure procedure = text.gather("campaign.yaml", files);
        try {
            RegimeReader.read(procedure.source(), type);
            return procedure;
        } catch (BadInputException e) {
            throw new BadInputException(
                    name, e.problems().stream().map(procedure::inCampaign).toList());
        }
    }
}
