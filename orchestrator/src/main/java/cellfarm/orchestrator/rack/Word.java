package cellfarm.orchestrator.rack;

import cellfarm.core.message.ChannelStatus;

/** A channel's last status as one node has it: heard under a seat's epoch, at a time on that node's monotonic clock. */
record Word(ChannelStatus status, long epoch, long heardMicros, boolean connected) {
    Word disconnected() {
        return new Word(status, epoch, heardMicros, false);
    }
}
