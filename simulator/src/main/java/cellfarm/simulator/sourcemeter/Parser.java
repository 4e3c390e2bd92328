package cellfarm.simulator.sourcemeter;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** SCPI's grammar: long and short forms, optional nodes, paths within a message, and the error queue. */
final class Parser {
    private static final int QUEUED_ERRORS = 10;
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([Ee][+-]?\\d+)?");
    private static final Pattern WORD = Pattern.compile("([A-Z]+)([a-z]+)");

    private final Map<Pattern, Handler> handlers = new LinkedHashMap<>();
    private final Map<String, Handler> known = new HashMap<>();
    private final Deque<String> errors = new ArrayDeque<>();

    /** A command that takes one parameter, or a list. */
    interface Setter {
        void set(String parameter) throws ScpiError;
    }

    /** A query, or a command with no parameter and an empty answer. */
    interface Query {
        String answer() throws ScpiError;
    }

    private interface Handler {
        String handle(String parameter) throws ScpiError;
    }

    Parser() {
        query(":SYSTem:ERRor[:NEXT]?", () -> errors.isEmpty() ? "0,\"No error\"" : errors.remove());
        action("*CLS", errors::clear);
    }

    /** The header is written as in the manual: capitals are the short form, and brackets may be left out. */
    void setter(String header, Setter setter) {
        handlers.put(pattern(header), parameter -> {
            if (parameter.isEmpty()) {
                throw new ScpiError(-109, "Missing parameter");
            }
            setter.set(parameter);
            return "";
        });
    }

    void setting(String header, Setter setter, Query query) {
        setter(header, setter);
        query(header + "?", query);
    }

    void query(String header, Query query) {
        handlers.put(pattern(header), parameter -> {
            if (!parameter.isEmpty()) {
                throw new ScpiError(-108, "Parameter not allowed");
            }
            return query.answer();
        });
    }

    void action(String header, Runnable action) {
        query(header, () -> {
            action.run();
            return "";
        });
    }

    /** Obeys a message up to its first error, and returns its answers, if any. */
    String obey(String message) {
        List<String> answers = new ArrayList<>();
        String path = ":";
        try {
            for (String command : message.split(";", -1)) {
                String text = command.strip();
                if (text.isEmpty()) {
                    continue;
                }
                int space = text.indexOf(' ');
                String header = space < 0 ? text : text.substring(0, space);
                if (!header.startsWith("*")) {
                    header = header.startsWith(":") ? header : path + header;
                    path = header.substring(0, header.lastIndexOf(':') + 1);
                }
                String answer = handlerOf(header)
                        .handle(space < 0 ? "" : text.substring(space).strip());
                if (!answer.isEmpty()) {
                    answers.add(answer);
                }
            }
        } catch (ScpiError error) {
            report(error);
        }
        return String.join(";", answers);
    }

    void report(ScpiError error) {
        if (errors.size() == QUEUED_ERRORS) {
            errors.removeLast();
            errors.add("-350,\"Queue overflow\"");
        } else {
            errors.add(String.valueOf(error.getMessage()));
        }
    }

    static double number(String parameter, double least, double most) throws ScpiError {
        if (!NUMBER.matcher(parameter).matches()) {
            throw new ScpiError(-104, "Data type error");
        }
        double value = Double.parseDouble(parameter);
        if (value < least || value > most) {
            throw ScpiError.outOfRange();
        }
        return value;
    }

    static boolean bool(String parameter) throws ScpiError {
        return List.of("ON", "1").contains(choice(parameter, "ON", "OFF", "1", "0"));
    }

    /** The short form of the name that the parameter spells. */
    static String choice(String parameter, String... names) throws ScpiError {
        for (String name : names) {
            String shortForm = WORD.matcher(name).replaceFirst("$1");
            if (parameter.equalsIgnoreCase(name) || parameter.equalsIgnoreCase(shortForm)) {
                return shortForm;
            }
        }
        throw ScpiError.illegalValue();
    }

    private Handler handlerOf(String header) throws ScpiError {
        Handler handler = known.get(header);
        if (handler == null) {
            handler = handlers.entrySet().stream()
                    .filter(entry -> entry.getKey().matcher(header).matches())
                    .map(Map.Entry::getValue)
                    .findFirst()
                    .orElseThrow(() -> new ScpiError(-113, "Undefined header"));
            known.put(header, handler);
        }
        return handler;
    }

    private static Pattern pattern(String header) {
        String plain =
                header.replace("*", "\\*").replace("?", "\\?").replace("[", "(").replace("]", ")?");
        return Pattern.compile(WORD.matcher(plain).replaceAll("$1($2)?"), Pattern.CASE_INSENSITIVE);
    }
}
