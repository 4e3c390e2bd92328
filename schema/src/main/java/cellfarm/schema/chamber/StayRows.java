package cellfarm.schema.chamber;

import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import cellfarm.schema.Stored;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;

/** The cells in chambers. One on a channel comes and goes with that channel, by a trigger. */
public final class StayRows {
    private final Handle sql;

    public StayRows(Handle sql) {
        this.sql = sql;
    }

    /** The oldest claim first. */
    public List<Stay> in(String chamber) {
        return select("s.chamber", chamber);
    }

    public Optional<Stay> of(String cellId) {
        return select("s.cell_id", Stored.text(cellId)).stream().findFirst();
    }

    public void store(String cellId, String chamber) {
        sql.select("SELECT name FROM channels WHERE cell_id = ?", Stored.text(cellId))
                .mapTo(String.class)
                .findOne()
                .ifPresent(channel -> {
                    throw new BadInputException("cell " + cellId + " is on channel " + channel + "; unload it first");
                });
        takeOut(cellId);
        String insert = "INSERT INTO chamber_stays (cell_id, chamber) SELECT id, ? FROM cells WHERE id = ?";
        if (sql.execute(insert, chamber, Stored.text(cellId)) == 0) {
            throw new BadInputException("there is no cell " + cellId + "; register it first");
        }
    }

    /** Only a stored cell. */
    public void takeOut(String cellId) {
        sql.execute("""
                DELETE FROM chamber_stays s
                WHERE cell_id = ? AND NOT EXISTS (SELECT FROM channels WHERE cell_id = s.cell_id)""", Stored.text(cellId));
    }

    public void claim(String cellId, double temperatureC) {
        sql.execute(
                "UPDATE chamber_stays SET wanted_c = ?, claim_number = nextval('chamber_claim_numbers') WHERE cell_id = ?",
                temperatureC,
                cellId);
    }

    public void release(String cellId) {
        sql.execute("""
                UPDATE chamber_stays SET wanted_c = NULL, claim_number = NULL
                WHERE cell_id = ? AND wanted_c IS NOT NULL""", Stored.text(cellId));
    }

    public void keepSoak(String cellId, long turn, Stay.Soak soak) {
        sql.execute("""
                UPDATE chamber_stays SET soak_turn = ?, soak_since = ?, steady_c = CAST(? AS double precision),
                    steady_since = ?, settled = ?
                WHERE cell_id = ?""", turn, soak.since(), soak.steadyC(), soak.steadySince(), soak.settled(), cellId);
    }

    private List<Stay> select(String column, String value) {
        return sql.select("""
                        SELECT to_jsonb(v) || jsonb_build_object('soak', CASE WHEN s.soak_turn = c.turn THEN
                            jsonb_build_object('since', soak_since, 'steady_c', steady_c, 'steady_since', steady_since,
                                'settled', settled) END)
                        FROM chamber_cells v JOIN chamber_stays s USING (cell_id) JOIN chambers c ON c.name = s.chamber
                        WHERE %s = ? ORDER BY claim_number, s.cell_id""".formatted(column), value)
                .map((row, context) -> Json.read(row.getString(1), Stay.class))
                .list();
    }
}
