package cellfarm.cli.commissioning;

import cellfarm.agent.host.AgentHost;
import cellfarm.agent.journal.FileJournal;
import cellfarm.agent.link.Links;
import cellfarm.agent.rack.Rack;
import cellfarm.cli.farm.DataFolder;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Suggestions;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.stream.IntStream;

/** One unit of a rack, counted from 1 in its channel. */
record EachUnit(Rack.Channel channel, int number) {
    /** Enough that a rack of silent units is still dealt with in seconds. */
    private static final int MOST_AT_ONCE = 256;

    static List<EachUnit> of(Rack.Channel channel) {
        return IntStream.rangeClosed(1, channel.units().size())
                .mapToObj(number -> new EachUnit(channel, number))
                .toList();
    }

    /** Works on all at once, so that one that hangs delays no other. The results are in order. */
    static <T, R> List<R> atOnce(List<T> items, Function<T, R> work) {
        ExecutorService threads = Executors.newFixedThreadPool(Math.max(1, Math.min(MOST_AT_ONCE, items.size())));
        try {
            List<CompletableFuture<R>> results = items.stream()
                    .map(item -> CompletableFuture.supplyAsync(() -> work.apply(item), threads))
                    .toList();
            return results.stream().map(CompletableFuture::join).toList();
        } finally {
            threads.shutdown();
        }
    }

    /** Why the unit seems to be somebody else's just now, if it does. */
    Optional<String> holder(DataFolder data) throws IOException {
        if (FileJournal.isInUse(AgentHost.journalOf(data.agent(), channel.name()))) {
            return Optional.of("an agent is driving it");
        }
        return Links.isConnectedTo(unit().port())
                ? Optional.of("another program on this computer is connected to " + unit().port())
                : Optional.empty();
    }

    /** The channel of a name, or a {@link BadInputException}. */
    static Rack.Channel channel(Rack rack, String name) {
        return rack.channels().stream()
                .filter(channel -> channel.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException("the rack file has no channel '" + name + "'."
                        + Suggestions.didYouMeanOrList(
                                name,
                                rack.channels().stream().map(Rack.Channel::name).toList())));
    }

    Rack.Unit unit() {
        return channel.units().get(number - 1);
    }

    String name() {
        return channel.nameOf(number);
    }

    double speed() {
        return channel.recovery().speed();
    }
}
