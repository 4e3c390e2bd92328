package cellfarm.cli.lot;

import cellfarm.cli.client.ClientCommand;
import cellfarm.cli.client.FarmClient;
import cellfarm.cli.client.FarmConnection;
import cellfarm.cli.terminal.Console;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Suggestions;
import cellfarm.core.message.Json;
import cellfarm.orchestrator.lot.grading.Grade;
import cellfarm.orchestrator.lot.specification.Specification;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "lot",
        description = "Screen a lot of incoming cells against a specification.",
        subcommands = {
            LotCommand.Example.class,
            CreateCommand.class,
            ScanCommand.class,
            LotCommand.Listing.class,
            LotCommand.Show.class,
            LotCommand.Cells.class,
            LotCommand.Retest.class,
            LotCommand.Mended.class,
            LotCommand.Close.class,
            LotCommand.Packs.class,
            LotCommand.Report.class,
            OutliersCommand.class
        })
final class LotCommand {
    private LotCommand() {}

    @Command(name = "example", description = "Print a specification to start from.")
    static final class Example implements Runnable {
        @Mixin
        private Console console = new Console();

        @Override
        public void run() {
            console.result(
                    Map.of("text", Specification.example()),
                    () -> Specification.example().stripTrailing());
        }
    }

    @Command(name = "list", description = "List the lots, newest first.")
    static final class Listing extends ClientCommand {
        @Override
        protected void run(FarmClient client) {
            List<JsonNode> lots = client.allPages("lots");
            console.result(
                    Map.of("lots", lots),
                    () -> lots.isEmpty() ? "No lots yet. Make one with 'cellfarm lot create'." : LotText.list(lots));
        }
    }

    @Command(name = "show", description = "Show a lot's grades and statistics, or one cell's tests.")
    static final class Show extends OneLotCommand {
        @Parameters(index = "1", arity = "0..1", paramLabel = "SERIAL", description = "One of its cells.")
        private @Nullable String serial;

        @Override
        void run(LotClient lot) {
            JsonNode shown = serial == null ? lot.get("") : lot.cell(serial);
            console.result(shown, () -> serial == null ? LotText.lot(shown) : LotText.cell(shown));
        }
    }

    @Command(name = "cells", description = "List a lot's cells with their measurements, grades and reasons.")
    static final class Cells extends OneLotCommand {
        @Option(names = "--grade", paramLabel = "GRADE", description = "Only pass, marginal, reject or incomplete.")
        private @Nullable String grade;

        @Override
        void run(LotClient lot) {
            List<String> grades = Stream.of(Grade.values()).map(Json::nameOf).toList();
            if (grade != null && !grades.contains(grade)) {
                throw new BadInputException(
                        "there is no grade '" + grade + "'." + Suggestions.didYouMeanOrList(grade, grades));
            }
            List<JsonNode> cells = lot.cells().stream()
                    .filter(cell -> grade == null || cell.path("grade").asText().equals(grade))
                    .toList();
            console.result(
                    Map.of("cells", cells), () -> cells.isEmpty() ? "No cell has that grade." : LotText.cells(cells));
        }
    }

    @Command(name = "retest", description = "Set a cell's measurements aside and ask for it again.")
    static final class Retest extends OneLotCommand {
        @Parameters(index = "1", paramLabel = "SERIAL", description = "The cell.")
        private String serial = "";

        @Option(names = "--reason", required = true, paramLabel = "TEXT", description = "The report shows it.")
        private String reason = "";

        @Override
        void run(LotClient lot) {
            JsonNode cell = lot.post("/cells/" + FarmConnection.encode(serial) + "/retest", Map.of("reason", reason));
            console.result(cell, () -> cell.path("instruction").asText());
        }
    }

    @Command(name = "mended", description = "Say that a channel which read high has been seen to.")
    static final class Mended extends OneLotCommand {
        @Parameters(index = "1", paramLabel = "CHANNEL", description = "The flagged channel.")
        private String channel = "";

        @Override
        void run(LotClient lot) {
            console.result(lot.mend(channel), () -> "Channel " + channel + " takes the lot's cells again.");
        }
    }

    @Command(name = "close", description = "Finish a lot now. Cells that lack a measurement stay incomplete.")
    static final class Close extends OneLotCommand {
        @Override
        void run(LotClient lot) {
            JsonNode closed = lot.post("/close", null);
            console.result(closed, () -> LotText.lot(closed));
        }
    }

    static final class PackOptions {
        @Option(
                names = "--layout",
                paramLabel = "4s2p",
                description = "Groups in series, cells in parallel (default: the specification's).")
        private @Nullable String layout;

        @Option(names = "--packs", paramLabel = "N", description = "At most so many, from the most alike cells.")
        private @Nullable Integer packs;

        @Option(names = "--marginal", description = "Use marginal cells too.")
        private boolean marginal;

        String query() {
            return "?marginal=" + marginal + (layout == null ? "" : "&layout=" + FarmConnection.encode(layout))
                    + (packs == null ? "" : "&packs=" + packs);
        }
    }

    @Command(name = "packs", description = "Match the accepted cells into balanced packs.")
    static final class Packs extends OneLotCommand {
        @Mixin
        private PackOptions options = new PackOptions();

        @Override
        void run(LotClient lot) {
            JsonNode matching = lot.get("/packs" + options.query());
            console.result(matching, () -> LotText.packs(matching));
        }
    }

    @Command(name = "report", description = "Save a lot's report.")
    static final class Report extends OneLotCommand {
        @Option(
                names = "--out",
                required = true,
                paramLabel = "FILE",
                description = "*.html or *.xlsx; repeat it for both.")
        private List<Path> files = new ArrayList<>();

        @Mixin
        private PackOptions options = new PackOptions();

        @Override
        void run(LotClient lot) {
            files.forEach(file -> lot.saveReport(file, options.query()));
            List<String> names = files.stream().map(Path::toString).toList();
            console.result(Map.of("files", names), () -> "Wrote " + String.join(" and ", names) + ".");
        }
    }
}
