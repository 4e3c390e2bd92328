package cellfarm.analysis.impedance;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** A record whose current is held between samples, so that each sample shows the end of a step. */
final class Staircase {
    final Span span;
    final List<Double> frequenciesHz;
    final List<EmptyLine> emptyLines;
    private final Pauses pauses;

    /** Tells a pause in the current from samples that were lost while it went on. */
    @FunctionalInterface
    interface Pauses {
        /** How much of the time between two samples passed without current. */
        double secondsBetween(double fromS, double toS);
    }

    Staircase(Span span, List<Double> frequenciesHz, List<EmptyLine> emptyLines, Pauses pauses) {
        this.span = span;
        this.frequenciesHz = frequenciesHz;
        this.emptyLines = emptyLines;
        this.pauses = pauses;
    }

    double lowestHz() {
        return Collections.min(frequenciesHz);
    }

    /** Prepares to play the measured current through a ladder. */
    Drive drive(Ladder ladder) {
        return new Drive(ladder);
    }

    /** The ladder's answer to this current less its mean, which only makes drift. */
    final class Drive {
        private final Ladder ladder;
        private final double meanA;
        private final double[] startVoltages;

        private Drive(Ladder ladder) {
            this.ladder = ladder;
            double[] sumA = {0};
            span.forEach((timeS, voltageV, currentA) -> sumA[0] += currentA);
            meanA = sumA[0] / (double) span.count();
            // As if the same had been played for ever: what is left of the true start is then small and smooth.
            Playing once = new Playing(new double[ladder.size()]);
            span.forEach((timeS, voltageV, currentA) -> once.advance(timeS, currentA));
            startVoltages = once.response.voltages;
            startVoltages[Ladder.CAPACITOR] = 0;
            for (int pair = Ladder.FIRST_PAIR; pair < ladder.size(); pair++) {
                startVoltages[pair] /= -Math.expm1(-(span.durationS() + span.intervalS()) / ladder.timeConstantS(pair));
            }
        }

        Staircase staircase() {
            return Staircase.this;
        }

        int columns() {
            return ladder.size() + Basis.FIRST_TONE;
        }

        /** Makes one pass. The columns are the ladder's elements, the terms of drift, and last the voltage. */
        void forEach(Pass pass) {
            Playing playing = new Playing(startVoltages);
            double[][] columns = new double[columns() + 1][];
            Arrays.setAll(columns, column -> Block.newColumn());
            Block.forEach(span, new Basis(span.durationS(), new double[0]), block -> {
                for (int row = 0; row < block.rows; row++) {
                    playing.advance(block.timesS[row], block.currentsA[row]);
                    for (int element = 0; element < ladder.size(); element++) {
                        columns[element][row] = playing.response.voltages[element];
                    }
                    block.timesS[row] -= playing.pausedS;
                }
                System.arraycopy(block.columns, 0, columns, ladder.size(), Basis.FIRST_TONE);
                columns[columns()] = block.voltagesV;
                pass.take(block, columns);
            });
        }

        private final class Playing {
            final Ladder.Response response = ladder.new Response();
            double pausedS;
            private double lastS = -span.intervalS();

            Playing(double[] voltages) {
                System.arraycopy(voltages, 0, response.voltages, 0, voltages.length);
            }

            void advance(double timeS, double currentA) {
                double pauseS = pauses.secondsBetween(span.startS() + lastS, span.startS() + timeS);
                if (pauseS > 0) {
                    response.hold(-span.firstCurrentA() - meanA, pauseS);
                    pausedS += pauseS;
                }
                response.hold(currentA - meanA, timeS - lastS - pauseS);
                lastS = timeS;
            }
        }
    }

    /** Takes blocks whose times have the pauses cut out. */
    @FunctionalInterface
    interface Pass {
        void take(Block block, double[][] columns);
    }
}
