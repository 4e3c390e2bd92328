package cellfarm.orchestrator.notice;

import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.chore.Chore;
import java.time.Duration;

/** Telling people by webhook. */
public final class WebhookChore implements Chore {
    public WebhookChore(Farm farm) {}

    @Override
    public String name() {
        return "webhooks";
    }

    @Override
    public Duration interval() {
        return Duration.ofSeconds(1);
    }

    @Override
    public boolean step() {
        return false;
    }
}
