package cellfarm.core.input;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/** Turns text into {@link YamlNode}s within their limits. No tag ever constructs an object. */
final class YamlComposer {
    private static final int MAX_CHARACTERS = 1_000_000;
    private static final int MAX_DEPTH = 40;
    private static final int MAX_ALIASES = 1_000;
    private static final int MAX_VALUES = 100_000;

    private final String source;
    private final Problems duplicates;
    private int values;
    private int characters;

    private YamlComposer(String source) {
        this.source = source;
        this.duplicates = new Problems(source);
    }

    static YamlNode compose(String source, String text) {
        if (text.length() > MAX_CHARACTERS) {
            throw new BadInputException(
                    source, 0, "The file has more than " + MAX_CHARACTERS + " characters, which is the limit.");
        }
        YamlComposer composer = new YamlComposer(source);
        // DOS programs end a file with Ctrl-Z, and text copied from a web page has no-break spaces.
        Node document = composer.document(text.replaceFirst("\\x1A\\z", "").replace((char) 0xA0, ' '));
        YamlNode root = composer.convert(document, "The file", lineOf(document), 0);
        composer.duplicates.throwIfAny();
        return root;
    }

    private Node document(String text) {
        LoaderOptions options = new LoaderOptions();
        options.setNestingDepthLimit(MAX_DEPTH);
        options.setMaxAliasesForCollections(MAX_ALIASES);
        Node document;
        try {
            document = new Composer(new ParserImpl(new StreamReader(text), options), new Resolver(), options)
                    .getSingleNode();
        } catch (MarkedYAMLException e) {
            throw syntaxError(e);
        } catch (YAMLException | NumberFormatException e) {
            // SnakeYAML lets the latter escape from an oversized escape sequence.
            throw new BadInputException(source, 0, "This YAML cannot be read: " + e.getMessage() + ".");
        }
        if (document == null) {
            throw new BadInputException(source, 0, "The file is empty.");
        }
        return document;
    }

    private BadInputException syntaxError(MarkedYAMLException e) {
        Mark mark = e.getProblemMark();
        Mark start = e.getContextMark();
        String problem = Objects.requireNonNullElse(e.getProblem(), "");
        String cause = problem.contains("(TAB)")
                ? "it has a tab. Use spaces instead."
                : problem + (start == null ? "" : ", " + e.getContext() + " from line " + (start.getLine() + 1))
                        + ". Check the indentation, and put quotes around text that holds ':', '#' or brackets.";
        return new BadInputException(source, mark == null ? 0 : mark.getLine() + 1, "This is not valid YAML: " + cause);
    }

    private YamlNode convert(Node node, String label, int keyLine, int depth) {
        int line = lineOf(node);
        // Aliases can nest and multiply far beyond what the text shows.
        characters += node instanceof ScalarNode scalar ? scalar.getValue().length() : 0;
        if (++values > MAX_VALUES || depth > MAX_DEPTH || characters > MAX_CHARACTERS) {
            throw new BadInputException(
                    source,
                    line,
                    "With its aliases written out, the file passes the limit of " + MAX_CHARACTERS + " characters, "
                            + MAX_VALUES + " values or " + MAX_DEPTH + " levels.");
        }
        YamlNode.Content content;
        if (node instanceof MappingNode mapping) {
            content = new YamlNode.Entries(entries(mapping, depth));
        } else if (node instanceof SequenceNode sequence) {
            List<YamlNode> items = new ArrayList<>();
            for (Node item : sequence.getValue()) {
                items.add(convert(item, "This entry", lineOf(item), depth + 1));
            }
            content = new YamlNode.Items(List.copyOf(items));
        } else {
            content = new YamlNode.Text(
                    node.getTag().equals(Tag.NULL)
                            ? ""
                            : ((ScalarNode) node).getValue().strip());
        }
        return new YamlNode(source, line, keyLine, label, content);
    }

    private Map<String, YamlNode> entries(MappingNode mapping, int depth) {
        Map<String, YamlNode> entries = new LinkedHashMap<>();
        List<YamlNode> merged = new ArrayList<>();
        for (NodeTuple tuple : mapping.getValue()) {
            int keyLine = lineOf(tuple.getKeyNode());
            if (!(tuple.getKeyNode() instanceof ScalarNode key)) {
                throw new BadInputException(source, keyLine, "A key must be plain text, not a list or a map.");
            }
            characters += key.getValue().length();
            YamlNode value = convert(tuple.getValueNode(), "'" + key.getValue() + "'", keyLine, depth + 1);
            if (key.getTag().equals(Tag.MERGE)) {
                merged.addAll(value.isList() ? value.list() : List.of(value));
                continue;
            }
            YamlNode first = entries.putIfAbsent(key.getValue(), value);
            if (first != null) {
                duplicates.add(
                        keyLine,
                        "'" + key.getValue() + "' is already given on line " + first.keyLine() + ". Keep one.");
            }
        }
        merged.forEach(defaults -> defaults.map().forEach(entries::putIfAbsent));
        return Collections.unmodifiableMap(entries);
    }

    private static int lineOf(Node node) {
        return node.getStartMark().getLine() + 1;
    }
}
