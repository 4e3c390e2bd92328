package cellfarm.analysis.circuit;

import cellfarm.core.input.BadInputException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a circuit string such as {@code L0-R0-p(R1,CPE1)}. */
final class CircuitParser {
    private static final int LONGEST = 1000;
    private static final int DEEPEST = 10;
    private static final int MOST_PARAMETERS = 40;
    private static final Pattern ELEMENT = Pattern.compile("([A-Za-z]+)(?:[0-9_]\\w*)?");

    final String text;
    final List<String> names = new ArrayList<>();
    final List<String> units = new ArrayList<>();
    final Node root;

    private final Set<String> elements = new HashSet<>();
    private int at;

    CircuitParser(String written) {
        if (written.length() > LONGEST) {
            throw new BadInputException("a circuit may be " + LONGEST + " characters long at most");
        }
        text = written.replaceAll("\\h*([-−–,()])\\h*", "$1")
                .replaceAll("[−–]", "-")
                .replaceAll("\\p{Cc}", " ")
                .strip();
        root = series(0);
        if (at < text.length()) {
            throw problem("'" + text.charAt(at) + "' is not expected; join parts with '-', or with p(a,b) in parallel");
        }
    }

    private Node series(int depth) {
        List<Node> parts = new ArrayList<>();
        do {
            parts.add(take("p(") || take("P(") ? parallel(depth + 1) : element());
        } while (take("-"));
        return Node.Group.of(false, parts);
    }

    private Node parallel(int depth) {
        if (depth > DEEPEST) {
            throw problem("p( ) may nest " + DEEPEST + " deep at most");
        }
        List<Node> parts = new ArrayList<>();
        do {
            parts.add(series(depth));
        } while (take(","));
        if (parts.size() < 2 || !take(")")) {
            throw problem(parts.size() < 2 ? "p( ) needs two or more parts with commas between" : "a ')' is missing");
        }
        return Node.Group.of(true, parts);
    }

    private Node element() {
        Matcher matcher = ELEMENT.matcher(text).region(at, text.length());
        if (!matcher.lookingAt()) {
            throw problem("an element such as R0 or CPE1 is missing");
        }
        String name = matcher.group();
        String symbol = matcher.group(1);
        Element element = Stream.of(Element.values())
                .filter(kind -> kind.symbol.equals(symbol))
                .findFirst()
                .orElseThrow(() -> problem("'" + symbol + "' is not an element; use one of "
                        + Stream.of(Element.values()).map(kind -> kind.symbol).collect(Collectors.joining(", "))
                        + " and a number, or a circuit's name: "
                        + String.join(", ", new TreeSet<>(Circuit.NAMED.keySet()))));
        int from = names.size();
        int count = element.units().size();
        List<String> own = IntStream.range(0, count)
                .mapToObj(index -> count == 1 ? name : name + "_" + index)
                .toList();
        if (!elements.add(name)) {
            throw problem(name + " appears twice; give each element its own number");
        }
        if (from + count > MOST_PARAMETERS) {
            throw problem("a circuit may have " + MOST_PARAMETERS + " parameters at most");
        }
        names.addAll(own);
        units.addAll(element.units());
        at = matcher.end();
        return new Node.Leaf(element, from, from + count);
    }

    private boolean take(String token) {
        boolean found = text.startsWith(token, at);
        at += found ? token.length() : 0;
        return found;
    }

    private BadInputException problem(String cause) {
        return new BadInputException("circuit '" + text + "', character " + (at + 1) + ": " + cause);
    }
}
