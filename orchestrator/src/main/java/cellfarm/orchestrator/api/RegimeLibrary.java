package cellfarm.orchestrator.api;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Suggestions;
import cellfarm.core.message.Json;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.regime.reading.BuiltInRegimes;
import cellfarm.core.regime.reading.RegimeReader;
import cellfarm.schema.Database;
import cellfarm.schema.queue.SavedRegimes;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.ext.web.Router;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The regimes that can be named: the built-in ones and the lab's own. */
final class RegimeLibrary {
    private record Parameter(String name, @Nullable String defaultValue, String description) {}

    private record Summary(String description, List<String> chemistries, List<Parameter> parameters) {
        static Summary of(BuiltInRegimes.Summary read) {
            return new Summary(
                    read.description(),
                    read.chemistries(),
                    read.parameters().stream()
                            .map(one ->
                                    new Parameter(one.name(), one.defaultValue().orElse(null), one.description()))
                            .toList());
        }
    }

    private final SavedRegimes saved;

    RegimeLibrary(Database database) {
        saved = new SavedRegimes(database);
    }

    void install(Router router, Workers workers) {
        String one = HttpApi.ROOT + "/regimes/:name";
        workers.answer(router.get(HttpApi.ROOT + "/regimes"), request -> Map.of("regimes", list()));
        workers.answer(router.get(one), request -> find(request.path("name")));
        workers.answer(router.put(one), this::save);
        workers.answer(router.delete(one), request -> {
            JsonNode regime = find(ownName(request));
            saved.delete(request.path("name"));
            return regime;
        });
    }

    /** The regime that a body gives or names, with the body's parameters. */
    RegimeSource choice(Fields body) {
        if (Stream.of("regime", "built_in_regime", "saved_regime")
                        .filter(body::has)
                        .count()
                != 1) {
            throw new BadInputException("the body needs one of regime, built_in_regime and saved_regime");
        }
        RegimeSource chosen =
                body.has("saved_regime") ? savedSource(body.text("saved_regime")) : RunRoutes.source(body);
        Map<String, String> parameters = new HashMap<>(chosen.parameters());
        parameters.putAll(body.texts("parameters"));
        return withBuiltIns(new RegimeSource(chosen.fileName(), chosen.text(), chosen.files(), parameters));
    }

    /** A run keeps the text of the built-in regimes that it includes, since a later release may change them. */
    private static RegimeSource withBuiltIns(RegimeSource source) {
        try {
            Map<String, String> files = new HashMap<>(RegimeReader.gather(
                            source, name -> Optional.ofNullable(source.files().get(name)))
                    .files());
            files.putAll(source.files());
            return new RegimeSource(source.fileName(), source.text(), files, source.parameters());
        } catch (BadInputException e) {
            // The dry run meets the same problem, and reports it in its own way.
            return source;
        }
    }

    private RegimeSource savedSource(String name) {
        return saved.find(name).map(SavedRegimes.Saved::source).orElseThrow(() -> new BadInputException(noSuch(name)));
    }

    private List<ObjectNode> list() {
        return Stream.concat(
                        saved.list().stream().map(RegimeLibrary::view),
                        BuiltInRegimes.summaries().stream().map(RegimeLibrary::view))
                .toList();
    }

    private JsonNode find(String name) {
        return saved.find(name)
                .map(regime -> withText(view(regime.listed()), regime.source()))
                .or(() -> BuiltInRegimes.find(name)
                        .map(source -> withText(
                                view(BuiltInRegimes.summary(name.toLowerCase(Locale.ROOT), source.text())), source)))
                .orElseThrow(() -> new Refusal(404, noSuch(name)));
    }

    private JsonNode save(Request request) {
        String name = ownName(request);
        if (!name.equals(name.strip()) || !name.matches("[^\\p{Cc}/\\\\]+") || name.matches("\\.+")) {
            throw new BadInputException("a regime's name is one line without slashes, and has no space at either end");
        }
        Fields body = request.body("text", "files", "revision");
        RegimeSource source = new RegimeSource(name + ".yaml", body.text("text"), body.texts("files"), Map.of());
        return saved.save(
                        name,
                        source,
                        Summary.of(BuiltInRegimes.summary(source.fileName(), source.text())),
                        request.caller().name(),
                        body.has("revision")
                                ? OptionalLong.of(body.whole("revision", 0, Integer.MAX_VALUE))
                                : OptionalLong.empty())
                .map(regime -> withText(view(regime.listed()), regime.source()))
                .orElseThrow(() -> new Refusal(
                        409,
                        "somebody has saved or deleted '" + name
                                + "' in the meantime; open it again, or save yours under another name"));
    }

    /** A later release may give a built-in regime a name that the lab has used, which then stays the lab's. */
    private String ownName(Request request) {
        String name = request.path("name");
        if (BuiltInRegimes.names().contains(name.toLowerCase(Locale.ROOT))
                && saved.find(name).isEmpty()) {
            throw new Refusal(409, "'" + name + "' is built in and cannot be changed; save a copy under another name");
        }
        return name;
    }

    private String noSuch(String name) {
        return "there is no saved regime '" + name + "'."
                + Suggestions.didYouMean(
                        name,
                        saved.list().stream().map(SavedRegimes.Listed::name).toList());
    }

    private static ObjectNode view(SavedRegimes.Listed listed) {
        ObjectNode view = Json.MAPPER.valueToTree(listed);
        return view.put("built_in", false).setAll((ObjectNode) view.remove("summary"));
    }

    private static ObjectNode view(BuiltInRegimes.Summary builtIn) {
        return Json.MAPPER
                .<ObjectNode>valueToTree(Summary.of(builtIn))
                .put("name", builtIn.name())
                .put("built_in", true)
                .putNull("revision")
                .putNull("saved_by")
                .putNull("saved_at");
    }

    private static JsonNode withText(ObjectNode view, RegimeSource source) {
        return view.put("text", source.text()).putPOJO("files", source.files());
    }
}
