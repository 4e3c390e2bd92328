package cellfarm.orchestrator.rack;

import cellfarm.core.message.Json;
import cellfarm.orchestrator.cluster.ClusterMember;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** Keeps the cluster's copy of the rack's live state: what this orchestrator hears goes in, what all hear comes out. */
final class SharedLiveState {
    private final Roster roster;
    private final ClusterMember cluster;
    private Map<String, RackControl.Live> published = Map.of();

    SharedLiveState(Roster roster, ClusterMember cluster) {
        this.roster = roster;
        this.cluster = cluster;
    }

    /** From one thread. However often a channel reports, only its last word is published. */
    void publishChanges() {
        Map<String, RackControl.Live> now = roster.live();
        Map<String, String> changes = new HashMap<>();
        now.forEach((channel, live) -> {
            if (!live.equals(published.get(channel))) {
                changes.put(channel, Json.toText(live));
            }
        });
        cluster.publish(changes);
        published = now;
    }

    Map<String, RackControl.Live> read() {
        Map<String, RackControl.Live> all = new TreeMap<>();
        cluster.live().forEach((channel, json) -> all.put(channel, Json.read(json, RackControl.Live.class)));
        roster.live().forEach((channel, ours) -> all.merge(channel, ours, SharedLiveState::newer));
        return all;
    }

    private static RackControl.Live newer(RackControl.Live shared, RackControl.Live ours) {
        return !ours.connected() && shared.heardAt().isAfter(ours.heardAt()) ? shared : ours;
    }
}
