package org.flatcorr.result.section.noise;

import java.io.IOException;
import java.util.List;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.store.JsonNode;
import org.flatcorr.result.store.SectionOutput;
import org.flatcorr.result.store.TableWriter;

/** The settings with which {@code simulate} makes darks like the measured ones, as the lines of a settings file. */
public record SimulatorFile(List<String> lines) implements Section {
    public static final String FILE = "simulate.txt";

    public static final SectionKind<SimulatorFile> KIND = new SectionKind<>(
            SimulatorFile.class,
            "simulator",
            List.of(FILE),
            in -> new SimulatorFile(in.json().list("lines", JsonNode::text)),
            (all, parts) -> all);

    @Override
    public SectionKind<SimulatorFile> kind() {
        return KIND;
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        out.json().text("file", FILE).texts("lines", lines);
        try (TableWriter text = out.table(FILE)) {
            for (String line : lines) {
                text.text(line).put('\n');
            }
        }
    }

    @Override
    public void show(Result result, Page page) {
        page.heading("Simulating this detector")
                .paragraph("flatcorr simulate --settings " + FILE
                        + " makes darks like these. The file is in the result folder.");
    }
}
