package cellfarm.orchestrator;

import cellfarm.core.link.Clock;
import cellfarm.orchestrator.api.Analyses;
import cellfarm.orchestrator.rack.RackControl;
import cellfarm.schema.Database;

/**
 * What an orchestrator's routes and chores work with.
 *
 * @param clock the lab's calendar, which a simulation runs faster than the host's
 */
public record Farm(Database database, RackControl rack, Analyses analyses, Clock clock) {}
