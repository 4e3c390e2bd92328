package cellfarm.simulator.cell;

import org.apache.commons.math3.complex.Complex;

/**
 * The end of charge in a cell with water in it. The plates accept a current that falls to nothing as they fill. What
 * they refuse charges their surface, and that overvoltage drives both more acceptance and, by Tafel's law, gas.
 *
 * @param acceptanceA what empty plates accept with no overvoltage
 * @param doublingV the overvoltage at which they accept twice as much
 * @param exchangeA the scale of the gassing current at 25 °C
 * @param tafelV the overvoltage that multiplies the gassing current by e
 * @param warmingVPerK the overvoltage that one kelvin is worth
 * @param recombining the share of the gas that turns back into water, and so into heat
 */
record Gassing(
        double acceptanceA,
        double doublingV,
        double surfaceF,
        double exchangeA,
        double tafelV,
        double warmingVPerK,
        double recombining) {

    /** About 1 mA/Ah on float at 2.275 V a cell, and a bulk charge that reaches 2.45 V near 85 % SoC. */
    static Gassing leadAcid(double capacityAh, int cells) {
        return new Gassing(
                0.6 * capacityAh,
                0.15 * cells,
                10 * capacityAh / cells,
                3e-4 * capacityAh,
                0.085 * cells,
                0.003 * cells,
                0.5);
    }

    /** A voltage peak at full charge, after which the heat of recombination brings the voltage down. */
    static Gassing nickel(double capacityAh, int cells) {
        return new Gassing(
                8 * capacityAh,
                0.05 * cells,
                30 * capacityAh / cells,
                2e-3 * capacityAh,
                0.016 * cells,
                0.002 * cells,
                1);
    }

    /** The reactions at one SoC and temperature. */
    Reactions at(double soc, double temperatureC) {
        return new Reactions(acceptanceA * Math.max(0, 1 - soc), temperatureC);
    }

    /** The currents that an overvoltage drives. */
    final class Reactions {
        private final double acceptedA;
        private final double temperatureC;

        private Reactions(double acceptedA, double temperatureC) {
            this.acceptedA = acceptedA;
            this.temperatureC = temperatureC;
        }

        double gasA(double overV) {
            return overV == 0 ? 0 : scaleA() * Math.expm1(overV / tafelV);
        }

        Complex impedanceOhm(double overV, double omegaRadPerS) {
            double conductanceS = acceptedA / doublingV + (gasA(overV) + scaleA()) / tafelV;
            return new Complex(conductanceS, omegaRadPerS * surfaceF).reciprocal();
        }

        /**
         * The overvoltage after one implicit step, which is stable at any length, fed by a current source with a
         * conductance across it. It is never negative: a discharge uses up the surface charge and then passes freely.
         */
        double overvoltageV(double startV, double sourceA, double sourceS, double durationS) {
            double excessA = sourceA + surfaceF * startV / durationS - acceptedA;
            if (excessA <= 0) {
                return 0;
            }
            double linearS = sourceS + surfaceF / durationS + acceptedA / doublingV;
            double scaleA = scaleA();
            // Either branch alone gives an upper bound, from which Newton's method descends without overshoot.
            double overV = Math.min(excessA / linearS, tafelV * Math.log1p(excessA / scaleA));
            for (double moveV = 1; moveV > 1e-10; overV -= moveV) {
                double gasA = scaleA * Math.expm1(overV / tafelV);
                moveV = (linearS * overV + gasA - excessA) / (linearS + (gasA + scaleA) / tafelV);
            }
            return Math.max(0, overV);
        }

        private double scaleA() {
            double warmerK = Math.max(-80, Math.min(80, temperatureC - CellModel.ROOM_C));
            return exchangeA * Math.exp(warmingVPerK * warmerK / tafelV);
        }
    }
}
