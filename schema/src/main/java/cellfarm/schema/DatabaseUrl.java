package cellfarm.schema;

import cellfarm.core.input.BadInputException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A database URL taken apart, so that its password reaches the driver and no message or log. */
final class DatabaseUrl {
    private static final String HOST = "(?:[\\w.-]+|\\[[0-9A-Fa-f:.]+])(?::\\d{1,5})?";
    private static final Pattern PORT = Pattern.compile(":(\\d+)(?:,|$)");
    private static final Pattern FORM = Pattern.compile("(?<jdbc>jdbc:)?postgres(?:ql)?://"
            + "(?:(?<user>[^:/?]*)(?::(?<password>[^/]*))?@)?"
            + "(?<hosts>" + HOST + "(?:," + HOST + "){0,15})"
            + "(?:/(?<database>[^/?@]*))?(?:\\?(?<query>.*))?");

    private final String place;
    private final Properties properties = new Properties();

    DatabaseUrl(String text) {
        Matcher url = FORM.matcher(text.strip());
        if (!url.matches() || !PORT.matcher(url.group("hosts")).results().allMatch(port -> isPort(port.group(1)))) {
            throw malformed();
        }
        String database = Objects.requireNonNullElse(url.group("database"), "");
        place = url.group("hosts") + "/" + database;
        properties.setProperty("ApplicationName", "cellfarm");
        properties.setProperty("loginTimeout", "30");
        properties.setProperty("tcpKeepAlive", "true");
        for (String part : List.of("user", "password")) {
            if (url.group(part) != null) {
                properties.setProperty(part, decode(url.group(part), false));
            }
        }
        for (String pair : Objects.requireNonNullElse(url.group("query"), "").split("&", -1)) {
            String[] sides = pair.split("=", 2);
            if (!pair.isEmpty()) {
                properties.setProperty(sides[0], sides.length == 1 ? "" : decode(sides[1], url.group("jdbc") != null));
            }
        }
        // The driver would log the whole URL of a name that it cannot decode.
        decode(database, false);
    }

    /** Hosts and database, safe to show. */
    String place() {
        return place;
    }

    String jdbcUrl() {
        return "jdbc:postgresql://" + place;
    }

    Properties properties() {
        return properties;
    }

    private static boolean isPort(String digits) {
        int port = Integer.parseInt(digits);
        return port > 0 && port <= 65_535;
    }

    /** A plus is a space to JDBC and a plus to libpq. */
    private static String decode(String text, boolean plusIsSpace) {
        try {
            return URLDecoder.decode(plusIsSpace ? text : text.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException e) {
            throw malformed();
        }
    }

    private static BadInputException malformed() {
        return new BadInputException("the database URL is not of the form postgresql://user:password@host:port/database"
                + " or jdbc:postgresql://host:port/database?user=NAME&password=SECRET;"
                + " in a password, write / as %2F and % as %25");
    }
}
