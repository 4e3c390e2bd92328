package cellfarm.analysis.circuit;

import org.apache.commons.math3.complex.Complex;

/** The less common elements at one frequency: the impedance, then its slope along each coordinate. */
final class Formulas {
    static final int RUNGS = 10;

    /** Beyond it the hyperbolic sine overflows. */
    private static final double HUGE = 300;

    private Formulas() {}

    /** The element's parameters are in {@code p}, as values. */
    static Complex[] at(Element element, double[] p, double omega) {
        return switch (element) {
            case BLOCKED_WARBURG -> warburg(p, omega, true);
            case OPEN_WARBURG -> warburg(p, omega, false);
            case ZARC -> arc(p[0], omega * p[1], p[2]);
            case RC_PAIR -> arc(p[0], omega * p[1], 1);
            case GERISCHER -> gerischer(p[0], omega * p[1], HUGE);
            case FINITE_GERISCHER -> gerischer(p[0], omega * p[1], p[2]);
            case POROUS_ELECTRODE -> porous(p, omega);
            case TRANSMISSION_LINE -> line(p, omega);
            case SPLIT_CPE -> ladder(p, omega);
            default -> throw new IllegalArgumentException(element + " is a power law");
        };
    }

    /** ln(jx). */
    private static Complex logOfImaginary(double x) {
        return new Complex(Math.log(x), Math.PI / 2);
    }

    /** (jx) to a power. */
    private static Complex power(double x, double exponent) {
        double magnitude = Math.pow(x, exponent);
        return new Complex(magnitude * Math.cos(exponent * Math.PI / 2), magnitude * Math.sin(exponent * Math.PI / 2));
    }

    /** The slope of tanh or of coth, from its value. */
    private static Complex slopeOf(Complex hyperbolic) {
        return Complex.ONE.subtract(hyperbolic.multiply(hyperbolic));
    }

    private static Complex[] warburg(double[] p, double omega, boolean blocked) {
        Complex root = power(omega * p[1], 0.5);
        Complex boundary = blocked ? root.tanh().reciprocal() : root.tanh();
        Complex z = boundary.divide(root).multiply(p[0]);
        return new Complex[] {z, z, slopeOf(boundary).multiply(p[0]).subtract(z).divide(2)};
    }

    private static Complex[] arc(double ohm, double turns, double exponent) {
        Complex term = power(turns, exponent);
        Complex share = term.add(1).reciprocal();
        Complex z = share.multiply(ohm);
        Complex byLogTerm = z.multiply(share).multiply(term).negate();
        return new Complex[] {z, z, byLogTerm.multiply(exponent), byLogTerm.multiply(logOfImaginary(turns))};
    }

    private static Complex[] gerischer(double ohm, double turns, double thickness) {
        Complex root = new Complex(1, turns).sqrt();
        Complex coth = root.multiply(thickness).tanh().reciprocal();
        Complex z = coth.divide(root).multiply(ohm);
        Complex byThickness = slopeOf(coth).multiply(ohm * thickness);
        return new Complex[] {
            z, z, byThickness.subtract(z).multiply(new Complex(0, turns / 2)).divide(new Complex(1, turns)), byThickness
        };
    }

    private static Complex[] porous(double[] p, double omega) {
        Complex square = new Complex(p[2], omega * p[3]);
        Complex beta = square.sqrt();
        Complex coth = beta.tanh().reciprocal();
        Complex csch = beta.getReal() > HUGE ? Complex.ZERO : beta.sinh().reciprocal();
        Complex first = coth.divide(beta).multiply(p[0]);
        Complex second = csch.divide(beta).multiply(p[1]);
        Complex z = first.add(second);
        Complex bySquare = slopeOf(coth)
                .multiply(p[0])
                .subtract(csch.multiply(coth).multiply(p[1]))
                .subtract(z)
                .divide(square.multiply(2));
        return new Complex[] {z, first, second, bySquare.multiply(p[2]), bySquare.multiply(new Complex(0, omega * p[3]))
        };
    }

    private static Complex[] line(double[] p, double omega) {
        Complex root = power(omega, p[2] / 2).multiply(Math.sqrt(p[0] * p[1]));
        Complex coth = root.tanh().reciprocal();
        Complex z = coth.divide(root).multiply(p[0]);
        Complex byAdmittance = slopeOf(coth).multiply(p[0]).subtract(z).divide(2);
        return new Complex[] {z, z.add(byAdmittance), byAdmittance, byAdmittance.multiply(logOfImaginary(omega))};
    }

    /** Built from its far end. Z is homogeneous in Rx and the rungs' impedance, so one slope gives the other. */
    private static Complex[] ladder(double[] p, double omega) {
        Complex rung = power(omega, p[1]).multiply(p[0] / RUNGS);
        Complex z = rung.reciprocal();
        Complex byResistor = Complex.ZERO;
        for (int joined = 1; joined < RUNGS; joined++) {
            Complex beyond = z.add(p[2]);
            Complex share = beyond.multiply(rung).add(1).reciprocal();
            z = beyond.multiply(share);
            byResistor = byResistor.add(p[2]).multiply(share).multiply(share);
        }
        Complex byAdmittance = byResistor.subtract(z);
        return new Complex[] {z, byAdmittance, byAdmittance.multiply(logOfImaginary(omega)), byResistor};
    }
}
