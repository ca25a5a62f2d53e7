package org.flatcorr.io.batch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.InputException;
import org.flatcorr.fit.ramp.HeldValue;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.measure.tile.MaskOptions;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DetectorTableTest {
    @TempDir
    Path folder;

    private OptionValues row(String text) throws IOException {
        List<Option<?>> options = new ArrayList<>(AnalysisOptions.ALL);
        options.add(ReadOptions.FLATS);
        return DetectorTable.read(Files.writeString(folder.resolve("a.csv"), text), options, warning -> {})
                .get(0)
                .values();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "name;flats;spread;fix;range\n1,5;f;0,25;sum_a=-0,5 gain=2,050;2,20",
                "name\tflats\tspread\tfix\trange\n1,5\tf\t2,5E-1\tsum_a=-0,5 gain=2,05\t2,20",
                "name,flats,spread,fix,range\n\"1,5\",f,\"0,25\",\"sum_a=-0,5 gain=2.05\",\"2,20\""
            })
    void aCommaIsADecimalMarkOnlyWhereItCanBeNothingElse(String text) throws IOException {
        OptionValues values = row(text);
        assertEquals("1,5", values.get(AnalysisOptions.NAME));
        assertEquals(0.25, values.get(MaskOptions.SPREAD));
        assertEquals(
                List.of(-0.5, 2.05),
                values.all(AnalysisOptions.FIX).stream().map(HeldValue::value).toList());
        assertEquals(new FrameRange(2, 20), values.get(AnalysisOptions.RANGE));
    }

    @Test
    void aCommaThatMayMarkThousandsIsNotGuessed() {
        String message = assertThrows(InputException.class, () -> row("name\tflats\tfix\na\tf\tgain=2,050"))
                .getMessage();
        assertTrue(message.contains("line 2") && message.contains("decimal point"), message);
    }

    @Test
    void aListStartsFromTheTablesFolder() throws IOException {
        assertEquals(
                "@" + folder.resolve("flats.txt"),
                row("name,flats\na,@flats.txt").get(ReadOptions.FLATS));
    }
}
