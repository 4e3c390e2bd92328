package cellfarm.analysis.learning;

import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/** Cross-validation inside cross-validation: each fold is judged by a blend that was learnt on the other folds alone. */
final class NestedFolds {
    private static final int MOST_FOLDS = 8;

    private final List<Example> examples;
    private final int groups;
    private final int count;
    private final int[] foldOf;
    /** By a fold that was left out too, or else the example's own; then by example. */
    private final Committee.Votes[][] votes;

    /** The examples are of three groups at least. */
    NestedFolds(List<Example> examples) {
        this.examples = examples;
        // Dealing the groups out in order of their labels gives every fold the whole range.
        List<String> ranked = examples.stream()
                .collect(
                        Collectors.groupingBy(Example::group, TreeMap::new, Collectors.averagingDouble(Example::label)))
                .entrySet()
                .stream()
                .sorted(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .toList();
        groups = ranked.size();
        count = Math.min(MOST_FOLDS, groups);
        foldOf = examples.stream()
                .mapToInt(example -> ranked.indexOf(example.group()) % count)
                .toArray();
        votes = new Committee.Votes[count][examples.size()];
        IntStream.range(0, count * count)
                .parallel()
                .filter(pair -> pair / count <= pair % count)
                .forEach(pair -> leaveOut(pair / count, pair % count));
    }

    private void leaveOut(int one, int other) {
        Committee committee = new Committee(rows(row -> foldOf[row] != one && foldOf[row] != other)
                .mapToObj(examples::get)
                .toList());
        rows(row -> foldOf[row] == one || foldOf[row] == other)
                .forEach(row -> votes[foldOf[row] == one ? other : one][row] = committee.on(examples.get(row)));
    }

    private IntStream rows(IntPredicate wanted) {
        return IntStream.range(0, examples.size()).filter(wanted);
    }

    /** For the model that is fitted to everything. */
    Blend blend() {
        return Blend.of(rows(row -> true)
                .mapToObj(row -> new Blend.Trial(votes[foldOf[row]][row], examples.get(row)))
                .toList());
    }

    Validation validation() {
        Map<String, DoubleSummaryStatistics> squares = new HashMap<>();
        int covered = 0;
        double widths = 0;
        for (int fold = 0; fold < count; fold++) {
            int out = fold;
            Blend blend = Blend.of(rows(row -> foldOf[row] != out)
                    .mapToObj(row -> new Blend.Trial(votes[out][row], examples.get(row)))
                    .toList());
            for (int row : rows(each -> foldOf[each] == out).toArray()) {
                double error = blend.value(votes[fold][row]) - examples.get(row).label();
                squares.computeIfAbsent(examples.get(row).group(), unused -> new DoubleSummaryStatistics())
                        .accept(error * error);
                covered += Math.abs(error) <= blend.halfWidth(votes[fold][row]) ? 1 : 0;
                widths += 2 * blend.halfWidth(votes[fold][row]);
            }
        }
        int size = examples.size();
        return new Validation(
                Math.sqrt(squares.values().stream()
                                .mapToDouble(DoubleSummaryStatistics::getSum)
                                .sum()
                        / size),
                (double) covered / size,
                widths / size,
                Math.sqrt(squares.values().stream()
                        .mapToDouble(DoubleSummaryStatistics::getAverage)
                        .max()
                        .orElseThrow()),
                Math.sqrt(StatUtils.populationVariance(
                        examples.stream().mapToDouble(Example::label).toArray())),
                count,
                groups,
                size);
    }
}
