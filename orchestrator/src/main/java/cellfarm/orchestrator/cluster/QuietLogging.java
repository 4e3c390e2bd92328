package cellfarm.orchestrator.cluster;

import com.hazelcast.logging.AbstractLogger;
import com.hazelcast.logging.ILogger;
import com.hazelcast.logging.LogEvent;
import com.hazelcast.logging.LoggerFactorySupport;
import java.util.logging.Level;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hazelcast's log, through slf4j. A healthy member prints banners and warns of its licence, so that is all debug. */
public final class QuietLogging extends LoggerFactorySupport {
    @Override
    protected ILogger createLogger(String name) {
        Logger log = LoggerFactory.getLogger(name);
        return new AbstractLogger() {
            @Override
            public void log(Level level, String message) {
                log(level, message, null);
            }

            @Override
            public void log(Level level, String message, @Nullable Throwable thrown) {
                if (level.equals(Level.SEVERE)) {
                    log.warn("{}", message);
                }
                if (isLoggable(level)) {
                    log.debug("{}", message, thrown);
                }
            }

            @Override
            @SuppressWarnings("removal") // Still abstract in Hazelcast's interface.
            public void log(LogEvent event) {
                log(
                        event.getLogRecord().getLevel(),
                        event.getLogRecord().getMessage(),
                        event.getLogRecord().getThrown());
            }

            @Override
            public Level getLevel() {
                return log.isDebugEnabled() ? Level.INFO : Level.SEVERE;
            }

            @Override
            public boolean isLoggable(Level level) {
                return level.intValue() >= getLevel().intValue();
            }
        };
    }
}
