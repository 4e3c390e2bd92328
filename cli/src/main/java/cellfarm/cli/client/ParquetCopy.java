package cellfarm.cli.client;

import blue.strategic.parquet.ParquetWriter;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Types;

/** Writes an exported BDF table again as Parquet, with the same headings. */
final class ParquetCopy {
    private ParquetCopy() {}

    static void write(Path csv, Path parquet) throws IOException {
        try (BufferedReader lines = Files.newBufferedReader(csv)) {
            String[] headings = lines.readLine().split(",", -1);
            Types.MessageTypeBuilder columns = Types.buildMessage();
            for (String heading : headings) {
                columns.addField(
                        isText(heading)
                                ? Types.optional(PrimitiveTypeName.BINARY)
                                        .as(LogicalTypeAnnotation.stringType())
                                        .named(heading)
                                : Types.optional(isCount(heading) ? PrimitiveTypeName.INT64 : PrimitiveTypeName.DOUBLE)
                                        .named(heading));
            }
            MessageType schema = columns.named("bdf");
            try (ParquetWriter<String[]> writer = ParquetWriter.writeFile(schema, parquet.toFile(), (fields, row) -> {
                for (int at = 0; at < fields.length; at++) {
                    if (!fields[at].isEmpty()) {
                        row.write(headings[at], valueOf(headings[at], fields[at]));
                    }
                }
            })) {
                for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                    writer.write(line.split(",", -1));
                }
            }
        }
    }

    private static Object valueOf(String heading, String field) {
        if (isCount(heading)) {
            return Long.valueOf(field);
        }
        return isText(heading) ? field : Double.valueOf(field);
    }

    private static boolean isText(String heading) {
        return heading.equals("Step Type");
    }

    private static boolean isCount(String heading) {
        return heading.endsWith("/ 1");
    }
}
