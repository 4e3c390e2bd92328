package cellfarm.core.regime.reading;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Suggestions;
import cellfarm.core.input.YamlNode;
import cellfarm.core.units.BadQuantityException;
import cellfarm.core.units.Dimension;
import cellfarm.core.units.Quantity;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A step's sentence taken apart: a verb, clauses that each begin with a keyword, and what to log, in brackets. */
final class Sentence {
    /** Such as {@code until} and {@code 4.2 V}. The keyword is in lower case. */
    record Clause(String keyword, String value) {}

    private static final int MAX_CHARACTERS = 500;
    private static final Pattern PERIOD = Pattern.compile("(?i) ?\\((?:(.*?) ?period ?| ?log (.*?) ?)\\)$");
    private static final Pattern KEYWORD = Pattern.compile(
            "(?i),? (?:or )?(limited to|up to|with at most|at(?! least| most)|for|until|or|from|to|with|through)(?![a-z])");
    private static final Set<String> LIMITED_TO = Set.of("up to", "with at most");
    private static final Pattern WORD = Pattern.compile("[a-zA-Z]{3,}");
    private static final List<String> VOCABULARY = List.of(
            "for",
            "until",
            "from",
            "with",
            "period",
            "seconds",
            "minutes",
            "hours",
            "days",
            "SoC",
            "through",
            "limited",
            "above",
            "below",
            "voltage",
            "current",
            "temperature",
            "capacity",
            "retention",
            "charge",
            "energy",
            "then",
            "times");

    private final YamlNode node;
    private final String text;
    private final String verb;
    private final List<Clause> clauses = new ArrayList<>();
    private final Optional<String> period;

    Sentence(YamlNode node) {
        this(node, node.text());
    }

    /** Words that stand for the node, or for a part of it. */
    Sentence(YamlNode node, String words) {
        this.node = node;
        this.text = tidy(words);
        if (text.length() > MAX_CHARACTERS) {
            throw problem("A sentence may have " + MAX_CHARACTERS + " characters at most.");
        }
        Matcher bracket = PERIOD.matcher(text.replaceFirst("\\.$", ""));
        period = bracket.find()
                ? Optional.of(Objects.requireNonNullElse(bracket.group(1), bracket.group(2)))
                : Optional.empty();
        String body = bracket.replaceFirst("");
        if (body.contains("(")) {
            throw problem("Brackets are for the period, at the end. Write it like '(1 second period)' or"
                    + " '(log every 10 s or 5 mV)'.");
        }
        verb = body.split("[, ]", 2)[0];
        Matcher next = KEYWORD.matcher(body);
        String keyword = "";
        int start = verb.length();
        while (next.find()) {
            addClause(keyword, body.substring(start, next.start()));
            keyword = next.group(1).toLowerCase(Locale.ROOT);
            keyword = LIMITED_TO.contains(keyword) ? "limited to" : keyword;
            start = next.end();
        }
        addClause(keyword, body.substring(start));
    }

    static String tidy(String words) {
        return words.replaceAll("[\\h\\v]+", " ").strip();
    }

    int line() {
        return node.line();
    }

    String text() {
        return text;
    }

    String verb() {
        return verb;
    }

    Optional<String> period() {
        return period;
    }

    List<Clause> clauses() {
        return clauses;
    }

    BadInputException problem(String message) {
        return node.problem(message);
    }

    /** Refuses words after the verb that begin no clause, and clauses with other keywords. */
    void allowOnly(List<String> keywords, String example) {
        for (Clause clause : clauses) {
            if (!keywords.contains(clause.keyword())) {
                String words = (clause.keyword() + " " + clause.value()).strip();
                throw problem("'" + words + "' does not fit here." + typo(words).orElse("") + " Write it like '"
                        + example + "'.");
            }
        }
    }

    Optional<String> optional(String keyword) {
        List<Clause> found = clauses.stream()
                .filter(clause -> clause.keyword().equals(keyword))
                .toList();
        if (found.size() > 1) {
            throw problem("'" + keyword + "' may come only once. Start each step on its own line, with '- '.");
        }
        return found.stream().findFirst().map(Clause::value);
    }

    String required(String keyword, String example) {
        return optional(keyword)
                .orElseThrow(() -> problem(
                        "'" + keyword + "' is missing." + typo(text).orElse("") + " Write it like '" + example + "'."));
    }

    Quantity quantity(String words, Dimension... wanted) {
        try {
            return Quantity.parse(words, wanted);
        } catch (BadQuantityException e) {
            if (words.toLowerCase(Locale.ROOT).contains(" and ")) {
                throw problem("A step stops at the first of its endings: join them with 'or', not 'and'.");
            }
            throw problem(typo(words)
                    .map(hint -> "'" + words + "' cannot be read." + hint)
                    .orElse(String.valueOf(e.getMessage())));
        }
    }

    /** A quantity that is above zero. */
    Quantity positive(String words, Dimension... wanted) {
        Quantity quantity = quantity(words, wanted);
        if (quantity.value() <= 0) {
            throw problem("'" + words + "' must be above zero.");
        }
        return quantity;
    }

    private void addClause(String keyword, String value) {
        if (!value.isBlank()) {
            clauses.add(new Clause(keyword, value.strip()));
        } else if (!keyword.isEmpty()) {
            throw problem("'" + keyword + "' needs a value after it.");
        }
    }

    private static Optional<String> typo(String words) {
        return WORD.matcher(words)
                .results()
                .map(word -> word.group())
                .filter(word -> !Quantity.isUnit(word) && VOCABULARY.stream().noneMatch(word::equalsIgnoreCase))
                .map(word -> Suggestions.didYouMean(word, VOCABULARY))
                .filter(hint -> !hint.isEmpty())
                .findFirst();
    }
}
