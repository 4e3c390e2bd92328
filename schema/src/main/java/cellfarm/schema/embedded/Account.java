package cellfarm.schema.embedded;

import cellfarm.core.input.ExplainedException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Whom the server runs as. PostgreSQL refuses to run as root, so root needs a way to be someone else.
 *
 * @param prefix the command that makes the change
 * @param uid who must own the server's files; null when that is whoever runs the farm
 */
record Account(List<String> prefix, @Nullable Integer uid) {
    private static final int NOBODY = 65_534;

    /** The first way that works here. A cluster that belongs to an ordinary user stays that user's. */
    static Account choose(Path bin, Path cluster, boolean tryNamespace) throws IOException {
        if (!Disk.POSIX || !Outcome.of(List.of("id", "-u")).output().equals("0")) {
            return new Account(List.of(), null);
        }
        int owner = Files.exists(cluster) ? Disk.owner(cluster) : 0;
        List<Account> ways = new ArrayList<>();
        if (owner == 0 && tryNamespace) {
            // In a user namespace of its own, root keeps its files under another number.
            ways.add(new Account(List.of("unshare", "--user"), null));
        }
        int uid = owner == 0 ? NOBODY : owner;
        Account plain = new Account(List.of("setpriv", "--reuid=" + uid, "--regid=" + NOBODY, "--clear-groups"), uid);
        ways.add(plain);
        // To pass through closed parent folders. Containers often withhold the weaker capability.
        for (String capability : List.of("dac_read_search", "dac_override")) {
            List<String> prefix = plain.before(List.of(
                    "--securebits=+no_setuid_fixup", "--inh-caps=+" + capability, "--ambient-caps=+" + capability));
            ways.add(new Account(prefix, uid));
        }
        return ways.stream()
                .filter(way -> way.reaches(bin.resolve("postgres")))
                .findFirst()
                .orElseThrow(() -> new ExplainedException("PostgreSQL does not run as root, and neither unshare nor"
                        + " setpriv can start it as another user here; run cellfarm as an ordinary user, install"
                        + " util-linux, or name a server in CELLFARM_DB_URL"));
    }

    Outcome run(Path program, String... arguments) throws IOException {
        List<String> command = before(List.of(program.toString()));
        command.addAll(List.of(arguments));
        return Outcome.of(command);
    }

    void own(Path tree) throws IOException {
        if (uid != null && Disk.owner(tree) != uid) {
            Disk.setOwner(tree, uid);
        }
    }

    private List<String> before(List<String> words) {
        List<String> command = new ArrayList<>(prefix);
        command.addAll(words);
        return command;
    }

    /** Through a shell, as initdb does it: the first program after the change may still hold root's rights. */
    private boolean reaches(Path program) {
        try {
            return run(Path.of("/bin/sh"), "-c", "test -r \"$0\" && test -x \"$0\"", program.toString())
                    .succeeded();
        } catch (IOException e) {
            return false;
        }
    }
}
