package org.flatcorr.result.store;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.flatcorr.base.Text;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TableWriterTest {
    @Test
    void numbersAgreeWithTheLibrarysFormatting(@TempDir Path folder) throws IOException {
        Random random = new Random(5);
        double[] values = DoubleStream.concat(
                        DoubleStream.of(0, 1, -10, 0.001, 1e-5, 9.99999999, 99999999.9, 1e7, 1e-300, 1e300, 3e22),
                        DoubleStream.generate(() -> random.nextGaussian() * Math.pow(10, random.nextInt(-30, 30)))
                                .limit(5000))
                .toArray();
        Path file = folder.resolve("table");
        try (TableWriter out = new TableWriter(file)) {
            for (double value : values) {
                out.number(value)
                        .put('|')
                        .scientific(value)
                        .put('|')
                        .fixed(value % 1000, 9, 3)
                        .put('\n');
            }
        }
        List<String> lines = Files.readAllLines(file);
        for (int i = 0; i < values.length; i++) {
            String[] fields = lines.get(i).split("\\|", -1);
            assertEquals(Double.parseDouble(Text.format("%.7E", values[i])), Double.parseDouble(fields[0]));
            assertEquals(Text.format("%14.7E", values[i]), fields[1]);
            assertEquals(Text.format("%9.3f", values[i] % 1000).replace("-0.000", " 0.000"), fields[2]);
        }
    }
}
