package org.flatcorr.base;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ErrandsTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void tasksRunInOrderUntilOneFailsAndTheCallerGetsItsFailure(int threads) {
        List<Integer> ran = new ArrayList<>();
        OutOfMemoryError full = new OutOfMemoryError();

        try (Workers workers = new Workers(threads, Progress.SILENT);
                Errands errands = workers.errands()) {
            errands.add(() -> ran.add(1));
            errands.add(() -> ran.add(2));
            errands.add(() -> {
                throw full;
            });
            errands.add(() -> ran.add(4));

            errands.awaitOldest();
            errands.awaitOldest();
            assertSame(full, assertThrows(OutOfMemoryError.class, errands::awaitOldest));
        }

        assertEquals(List.of(1, 2), ran);
    }
}
