package cellfarm.schema.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.core.cell.CellType;
import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Assignment;
import cellfarm.core.message.Hello;
import cellfarm.core.message.Json;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.schema.TestRun;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RackTablesTest {
    private final Database database = TestDatabase.fresh();
    private final Cells cells = new Cells(database);
    private final Channels channels = new Channels(database);
    private final Assignments assignments = new StoredAssignments(database);

    @AfterEach
    void close() {
        database.close();
    }

    @Test
    void onlyAChangeToTheRackFileMovesACell() {
        channels.register(hello("bench", "a", "b"));
        cells.register("Zelle ä", "nmc-20ah");
        cells.load("Zelle ä", "ch1");
        channels.register(hello("bench", "a", "b"));
        assertThat(cellsOnChannels()).containsExactly("Zelle ä", "b");

        channels.register(hello("bench", "b", "a"));
        assertThat(cellsOnChannels()).containsExactly("b", "a");
        cells.unload("ch2");
        assertThat(cellsOnChannels()).containsExactly("b", null);
    }

    @Test
    void anActiveRunKeepsItsCellAndChannel() {
        channels.register(hello("bench", "a", "b"));
        long runId = TestRun.submit(database, "a");
        assertThat(assignments.assign(runId, "ch2", TestRun.seatEpoch(database, "ch2")))
                .isFalse();
        assertThat(assignments.assign(runId, "ch1", TestRun.seatEpoch(database, "ch1")))
                .isTrue();

        for (Runnable move : List.<Runnable>of(
                () -> cells.unload("ch1"),
                () -> cells.load("a", "ch2"),
                () -> cells.load("b", "ch1"),
                () -> channels.register(hello("bench", "c", "b")),
                () -> channels.register(hello("other", "a", "b")))) {
            assertThatThrownBy(move::run).isInstanceOf(BadInputException.class).hasMessageContaining("run " + runId);
        }
        assertThat(cellsOnChannels()).containsExactly("a", "b");
        assertThat(assignments.assign(TestRun.submit(database, "a"), "ch1", TestRun.seatEpoch(database, "ch1")))
                .isFalse();
        assertThat(new RunQueue(database).cancelQueued(runId)).isFalse();
        assertThat(new RunQueue(database).cancelQueued(runId + 1)).isTrue();
    }

    @Test
    void theNextAssignmentHasAHigherEpochAndTheLastCapacity() {
        TestRun first = TestRun.assigned(database, "a", "ch1");
        assertThat(assignments.assignment(first.id(), 1).orElseThrow().measuredCapacityAh())
                .isNull();
        database.jdbi().useHandle(sql -> sql.execute("""
                INSERT INTO indicators SELECT ?, 'capacity_ah', step, 20 - step, 0, 'count', 1, 1, 1
                FROM generate_series(1, 2) step""", first.id()));
        assignments.fail(first.id(), 1, TestRun.seatEpoch(database, "ch1"), "no");

        long next = TestRun.assigned(database, "a", "ch1").id();
        assertThat(assignments.assignment(next, 2).orElseThrow())
                .isEqualTo(new Assignment(next, 2, "a", TestRun.CELL_TYPE, TestRun.REGIME, 18.0));
    }

    @Test
    void keepsUsersTypesBesideTheBuiltInOnes() {
        CellType mine = Json.read(Json.toText(TestRun.CELL_TYPE).replace("nmc-20ah", "mine"), CellType.class);
        cells.storeType(mine);
        cells.register("a", "nmc-20ah");
        cells.register("a", "mine");
        TestRun.submit(database, "a");

        assertThat(cells.listTypes()).containsOnlyOnce(mine, TestRun.CELL_TYPE);
        assertThat(cells.typeOf("a")).contains(mine);
        assertThatThrownBy(() -> cells.register("a", "nmc-20ah")).hasMessageContaining("has runs as a mine");
        assertThatThrownBy(() -> cells.register("b", "nope\0")).hasMessageContaining("the known types are");
        assertThatThrownBy(() -> cells.register("../b", "mine")).isInstanceOf(BadInputException.class);
        assertThatThrownBy(() -> TestRun.submit(database, "b")).hasMessageContaining("there is no cell b");
    }

    private static Hello hello(String agent, String onFirst, String onSecond) {
        return new Hello(
                agent,
                null,
                List.of(
                        new Hello.Channel("ch1", TestRun.CAPABILITIES, new Hello.Cell(onFirst, "nmc-20ah")),
                        new Hello.Channel("ch2", TestRun.CAPABILITIES, new Hello.Cell(onSecond, "nmc-20ah"))));
    }

    private List<String> cellsOnChannels() {
        return database.jdbi()
                .withHandle(sql -> sql.select("SELECT cell_id FROM channels ORDER BY name")
                        .mapTo(String.class)
                        .list());
    }
}
