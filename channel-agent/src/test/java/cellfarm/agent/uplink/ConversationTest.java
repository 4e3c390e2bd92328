package cellfarm.agent.uplink;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.agent.journal.FaultyStorage;
import cellfarm.agent.journal.Records;
import cellfarm.agent.journal.SteppedClock;
import cellfarm.agent.journal.StoredJournal;
import cellfarm.core.message.Command;
import cellfarm.core.message.Json;
import cellfarm.core.message.Order;
import cellfarm.core.message.Topic;
import cellfarm.core.message.Welcome;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ConversationTest {
    private static final UUID FARM = new UUID(1, 2);

    private static final Failover.Terms TERMS = new Failover(1, FARM, FARM, new Random(1)).next();

    private record Message(String topic, byte[] payload) {}

    /** An agent of two channels, and the wire from it. */
    private static final class Bench implements Transport, FarmIdentity {
        final SteppedClock clock = new SteppedClock();
        final List<Message> wire = new ArrayList<>();
        final List<StoredJournal> journals = new ArrayList<>();
        final IdleChannel port = new IdleChannel("a");
        final Conversation.Agent agent;
        int roomMessages = Integer.MAX_VALUE;
        UUID farmId;

        Bench() throws IOException {
            List<Conversation.Channel> channels = new ArrayList<>();
            for (IdleChannel channel : List.of(port, new IdleChannel("b"))) {
                StoredJournal journal = new StoredJournal(new FaultyStorage(new Random(1)), clock, 16_000);
                journals.add(journal);
                channels.add(new Conversation.Channel(channel.description, channel, journal));
            }
            agent = new Conversation.Agent("rack", channels, this, clock, Runnable::run);
        }

        Conversation connect(Welcome welcome) {
            Conversation conversation = new Conversation(agent, this, TERMS);
            conversation.begin();
            conversation.received(Topic.WELCOME.of("rack"), Json.toBytes(welcome));
            return conversation;
        }

        void fill(int records) throws IOException {
            for (StoredJournal journal : journals) {
                for (int sequence = 1; sequence <= records; sequence++) {
                    journal.commit(List.of(Records.of(1, sequence, 1100)), new byte[0]);
                }
                journal.flush();
            }
        }

        List<String> sent(String leaf) {
            return wire.stream()
                    .map(Message::topic)
                    .filter(topic -> topic.endsWith(leaf))
                    .toList();
        }

        @Override
        public void send(String topic, byte[] payload) {
            wire.add(new Message(topic, payload));
        }

        @Override
        public boolean hasRoom() {
            return wire.size() < roomMessages;
        }

        @Override
        public Optional<UUID> get() {
            return Optional.ofNullable(farmId);
        }

        @Override
        public void set(UUID id) {
            farmId = id;
        }
    }

    @Property(seed = "1", tries = 60)
    void deliversEverythingThoughMessagesAreLostRepeatedAndDelayed(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        Bench bench = new Bench();
        Ledger ledger = new Ledger();
        StoredJournal journal = bench.journals.get(0);
        Conversation conversation = bench.connect(new Welcome(FARM, null));
        int committed = 0;
        for (int step = 0; step < 100_000 && (committed < 100 || !journal.isDrained()); step++) {
            if (committed < 100) {
                journal.commit(List.of(Records.of(committed / 25, committed++ % 25 + 1, 300)), new byte[0]);
            }
            if (random.nextInt(3) == 0) {
                journal.flush();
            }
            if (random.nextInt(100) == 0) {
                conversation = bench.connect(new Welcome(FARM, null));
            }
            bench.clock.advanceMillis(random.nextInt(500));
            conversation.tick();
            bench.wire.removeIf(message -> message.topic().endsWith("state") || random.nextInt(10) == 0);
            for (int count = random.nextInt(6); count > 0 && !bench.wire.isEmpty(); count--) {
                int index = random.nextInt(5) == 0 ? random.nextInt(bench.wire.size()) : 0;
                Message message = random.nextInt(5) == 0 ? bench.wire.get(index) : bench.wire.remove(index);
                if (message.topic().endsWith("records")) {
                    ledger.take(message.payload()).forEach(ack -> bench.send(Topic.ACKS.of("a"), Json.toBytes(ack)));
                } else {
                    conversation.received(message.topic(), message.payload());
                }
            }
        }
        assertThat(journal.isDrained()).isTrue();
        assertThat(Stream.of(0, 1, 2, 3).map(ledger::storedOf)).containsOnly(25L);
    }

    @Test
    void channelsTakeTurnsWithinAWindowAndStatusNeverWaits() throws IOException {
        Bench bench = new Bench();
        bench.fill(20);
        bench.roomMessages = 7;
        Conversation conversation = bench.connect(new Welcome(FARM, null));
        assertThat(bench.sent("records"))
                .containsExactly(Topic.RECORDS.of("a"), Topic.RECORDS.of("b"), Topic.RECORDS.of("a"));
        for (int tick = 0; tick < 40; tick++) {
            bench.clock.advanceMillis(25);
            conversation.tick();
        }
        assertThat(bench.sent("a/state")).hasSize(5);
        bench.roomMessages = Integer.MAX_VALUE;
        conversation.tick();
        assertThat(bench.sent("a/records")).hasSize(8);
        assertThat(bench.sent("b/records")).hasSize(8);
    }

    @Test
    void anotherFarmGetsNothingAndCommandsNothing() throws IOException {
        Bench bench = new Bench();
        bench.fill(1);
        bench.farmId = FARM;
        Conversation conversation = bench.connect(new Welcome(new UUID(3, 4), null));
        conversation.received(
                Topic.COMMANDS.of("a"), Json.toBytes(new Order(new Command(1, Command.Kind.CLEAR, 0, null), 1000)));
        conversation.tick();
        assertThat(conversation.failure().orElseThrow().reason()).contains("belong to farm " + FARM);
        assertThat(bench.sent("")).containsExactly(Topic.HELLO.of("rack"));
        assertThat(bench.port.commands).isEmpty();
        assertThat(bench.farmId).isEqualTo(FARM);
    }

    @Test
    void aRefusalOrSilenceEndsItAndNoFarmIsRemembered() throws IOException {
        Bench bench = new Bench();
        assertThat(bench.connect(new Welcome(FARM, "channel a is taken")).failure())
                .contains(new Conversation.Failure("it refuses this agent: channel a is taken", true));
        Conversation ignored = new Conversation(bench.agent, bench, TERMS);
        ignored.begin();
        for (int tick = 0; tick < 160; tick++) {
            bench.clock.advanceMillis(100);
            ignored.tick();
        }
        assertThat(ignored.failure().orElseThrow().reason()).contains("does not answer");
        assertThat(bench.farmId).isNull();
    }

    @Test
    void unreadableMessagesChangeNothing() throws IOException {
        Bench bench = new Bench();
        bench.fill(1);
        Conversation conversation = bench.connect(new Welcome(FARM, null));
        for (String text : List.of("", "null", "[", "{}", "{\"kind\": \"dance\"}")) {
            conversation.received(Topic.COMMANDS.of("a"), text.getBytes(StandardCharsets.UTF_8));
            conversation.received(Topic.ACKS.of("a"), text.getBytes(StandardCharsets.UTF_8));
        }
        assertThat(conversation.isWelcomed()).isTrue();
        assertThat(bench.port.commands).isEmpty();
        assertThat(bench.journals.get(0).start()).isZero();
    }
}
