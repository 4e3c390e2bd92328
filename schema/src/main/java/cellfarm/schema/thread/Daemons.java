package cellfarm.schema.thread;

import java.util.concurrent.ThreadFactory;

/** Named threads that do not keep the process alive. */
public final class Daemons {
    private Daemons() {}

    /** Not yet started. */
    public static Thread thread(String name, Runnable task) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        return thread;
    }

    public static ThreadFactory named(String name) {
        return task -> thread(name, task);
    }
}
