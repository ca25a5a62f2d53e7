package org.flatcorr.simulate.settings;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.flatcorr.base.InputException;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResponseFileTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "linear_dn,measured_dn,slope\n0,0,1\n1000,990.5,\n2000,1960,0.96\n",
                "0 0\n1e3   990.5 # a remark\n\n2000 1960",
                "# linear_dn measured_dn\n0 0\n1000 990.5\n2000 1960\n",
                "Detector 7\r\n\r\nMeasured DN;Linear DN;\r\n0;0;\r\n990.5;1000;\r\n1960;2000;\r\n;;\r\n",
                "\"linear_dn\"\t\"measured_dn\"\n\"0\"\t\"0\"\n\"1000\"\t\"990.5\"\n\"2000\"\t\"1960\"\n",
                "0;0\n1000;990,500\n2000;1960\n",
                "0\t0\n1000\t990,5\n2000\t1960\n",
                "0,0\n1000,990.5\n2000,1960\n3000,1960\n4000,1960\n"
            })
    void theUsualWaysToSaveATableGiveTheSameRows(String text) throws IOException {
        for (Charset charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE)) {
            Path file = Files.writeString(folder.resolve("curve.csv"), "\uFEFF" + text, charset);
            assertEquals(
                    "0:0,1000:990.5,2000:1960", ResponseTable.SYNTAX.printer().apply(ResponseFile.read(file)));
        }
    }

    /** A tilde stands for the end of a line. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "linear_dn,measured_dn|at least two rows",
                "electrons,dn~0,0~10,10|no header names the columns linear_dn and measured_dn",
                "linear_dn,measured_dn,linear_dn~0,0,0|must name linear_dn exactly once",
                "0,0,1~10,10,1|line 1 has 3 values, not 2",
                "0,0~10|line 2 has 1 value, not 2",
                "0;0~10.5;9,5|at line 2, the measured DN are \"9,5\"",
                "0 0~20,000 19,500|at line 2, the linear DN are \"20,000\"",
                "0,0~10,NaN|at line 2, the measured DN are \"NaN\"",
                "0,0~#DIV/0!,5~10,10|at line 2, the linear DN are \"#DIV/0!\"",
                "0,0~\"10,10|line 2 has a quotation mark",
                "0,5000~10,5010|first row is not 0,0",
                "0,0~20,19~10,21|at line 3, the linear DN go from 20 to 10",
                "0,0~10,10~20,9|at line 3, the measured DN go from 10 to 9",
                "0,0~2000,1000|the slope is 0.500",
                "0,0~10,10~20,20~30,20.1~40,20.2~50,30|would fall between line 3 and line 4"
            })
    void aBadTableIsRefusedWithItsCause(String text, String cause) throws IOException {
        Path file = Files.writeString(folder.resolve("curve.csv"), text.replace('~', '\n'));
        String message = assertThrows(InputException.class, () -> ResponseFile.read(file))
                .getMessage();
        assertTrue(message.contains(cause) && message.contains("curve.csv"), message);
    }
}
