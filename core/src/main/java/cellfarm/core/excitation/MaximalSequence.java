package cellfarm.core.excitation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The bits of a shift register whose feedback takes it through every state but zero. */
final class MaximalSequence {
    private static final int FEWEST_BITS = 3;
    private static final int[][] TAPS = {
        {3, 2},
        {4, 3},
        {5, 3},
        {6, 5},
        {7, 6},
        {8, 6, 5, 4},
        {9, 5},
        {10, 7},
        {11, 9},
        {12, 6, 4, 1},
        {13, 4, 3, 1},
        {14, 5, 3, 1},
        {15, 14},
        {16, 15, 13, 4}
    };

    private MaximalSequence() {}

    /** The lengths of one period's runs, of ones and of zeros by turns. It begins with ones and ends with zeros. */
    static List<Integer> runs(int bits) {
        int all = (1 << bits) - 1;
        int taps = Arrays.stream(TAPS[bits - FEWEST_BITS])
                .map(tap -> 1 << (tap - 1))
                .sum();
        List<Integer> runs = new ArrayList<>();
        int length = 0;
        int register = all;
        do {
            int next = (register << 1 | (Integer.bitCount(register & taps) & 1)) & all;
            length++;
            if (next >> (bits - 1) != register >> (bits - 1)) {
                runs.add(length);
                length = 0;
            }
            register = next;
        } while (register != all);
        return runs;
    }
}
