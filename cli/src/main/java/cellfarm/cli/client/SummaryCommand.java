package cellfarm.cli.client;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "summary",
        description = "Save the results of a run, a cell or a cell type as a workbook, or one table as CSV.")
final class SummaryCommand extends ClientCommand {
    @Parameters(
            arity = "0..1",
            paramLabel = "RUN",
            description = "A run: its cycles, steps, indicators, peaks and soc.")
    private @Nullable Long runId;

    @Option(
            names = "--cell",
            paramLabel = "ID",
            description = "Or a cell: its cycles, health, life, predictions and warnings.")
    private @Nullable String cell;

    @Option(
            names = "--cell-type",
            paramLabel = "NAME",
            description = "Or a type: its spectra, labelled for 'model train'.")
    private @Nullable String cellType;

    @Option(names = "--table", paramLabel = "NAME", description = "For a CSV file. Default: cycles, or spectra.")
    private @Nullable String table;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "FILE",
            description = "*.xlsx for every table, or *.csv for one.")
    private Path out = Path.of("");

    @Override
    protected void run(FarmClient client) {
        if (Stream.of(runId, cell, cellType).filter(Objects::nonNull).count() != 1
                || !out.toString().matches("(?is).*\\.(xlsx|csv)")) {
            throw new BadInputException("name one of a run, --cell and --cell-type, and end --out in .xlsx or .csv");
        }
        String owner = cell != null
                ? "cells/" + FarmConnection.encode(cell)
                : cellType != null ? "cell-types/" + FarmConnection.encode(cellType) : "runs/" + runId;
        String file = out.toString().matches("(?is).*xlsx")
                ? "all.xlsx"
                : FarmConnection.encode(Objects.requireNonNullElse(table, cellType != null ? "spectra" : "cycles"))
                        + ".csv";
        try (InputStream content = client.connection.open("GET", owner + "/tables/" + file, null)) {
            Files.write(out, content.readAllBytes());
        } catch (IOException e) {
            throw new ExplainedException(
                    "cannot save " + out + " (" + e.getMessage() + "); check the folder, and try again", e);
        }
        console.result(Map.of("file", out.toString()), () -> "Wrote " + out + ".");
    }
}
