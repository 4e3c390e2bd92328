package cellfarm.core.input;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;

/** Finds the word that a typo was meant to be. */
public final class Suggestions {
    private Suggestions() {}

    /** The first of the closest candidates, in any letter case, if about a third of the word or less is wrong. */
    public static Optional<String> nearest(String word, Collection<String> candidates) {
        String typed = word.toLowerCase(Locale.ROOT);
        int fewestEdits = Math.max(1, (typed.length() + 1) / 3) + 1;
        String nearest = null;
        for (String candidate : candidates) {
            if (Math.abs(candidate.length() - typed.length()) < fewestEdits) {
                int edits = edits(typed, candidate.toLowerCase(Locale.ROOT));
                if (edits < fewestEdits) {
                    fewestEdits = edits;
                    nearest = candidate;
                }
            }
        }
        return Optional.ofNullable(nearest);
    }

    /** A sentence to append to a message, with its leading space; empty when nothing is near. */
    public static String didYouMean(String word, Collection<String> candidates) {
        return nearest(word, candidates)
                .map(near -> " Did you mean '" + near + "'?")
                .orElse("");
    }

    /** Like {@link #didYouMean}, but lists the candidates when none is near. */
    public static String didYouMeanOrList(String word, Collection<String> candidates) {
        String suggestion = didYouMean(word, candidates);
        return suggestion.isEmpty() ? " Use one of: " + String.join(", ", candidates) + "." : suggestion;
    }

    /** Optimal string alignment distance: swapping two neighbours, the commonest slip, is one edit. */
    private static int edits(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
