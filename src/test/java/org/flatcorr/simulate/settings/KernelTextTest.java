package org.flatcorr.simulate.settings;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.flatcorr.base.InputException;
import org.flatcorr.model.Kernel;
import org.flatcorr.simulate.text.KernelText;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KernelTextTest {
    @TempDir
    Path folder;

    private Kernel read(String text) throws IOException {
        return KernelText.read(Files.writeString(folder.resolve("kernel.csv"), text.replace('|', '\n')));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0;0.1;0|0.2;-1.1;0.4|0;0.3;0",
                "\"0\",\"0.1\",\"0\"|\"0.2\",\"-1.1\",\"0.4\"|\"0\",\"0.3\",\"0\"",
                "0,0.1,0,|,,,|0.2,-1.1,0.4,|0,0.3,0,|,,,",
                "0 0.1 0; 0.2 -1.1 0.4; 0 0.3 0|",
                "0;0,1;0|0,2;-1,1;0,4|0;0,3;0",
                "0\t0,1\t0|0,2\t-1,100\t4,0E-1|0\t0,3\t0",
                "Kernel of SCA 7|sep=;|0;0.1;0|0.2;-1.1;0.4|0;0.3;0",
                "0 0,1 0|0,2 -1,1 0,4|0 0,3 0",
                "\"0\",\"0,1\",0|\"0,2\",\"-1,1\",\"0,4\"|0,\"0,3\",0",
                "[[0, 0.1, 0],| [0.2, -1.1, 0.4],| [0, 0.3, 0]]"
            })
    void readsWhatSpreadsheetsSave(String text) throws IOException {
        Kernel kernel = read(text);
        assertEquals(1, kernel.radius());
        assertEquals(0.4e-6, kernel.at(1, 0), 1e-15);
        assertEquals(0.1e-6, kernel.at(0, -1), 1e-15);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0;0,1;0|0.2;-1,1;0,4|0;0,3;0",
                "0;0,1|0,2;1|0;0,3",
                "0,,0|0.2,-1.1,0.4|0,0.3,0",
                "0,0.1,|0.2,-1.1,|0,0.3,"
            })
    void refusesMixedDecimalMarksAndMissingValues(String text) {
        assertTrue(assertThrows(InputException.class, () -> read(text))
                .getMessage()
                .contains("kernel.csv"));
    }
}
