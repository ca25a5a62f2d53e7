package org.flatcorr.result;

import java.io.IOException;
import java.util.List;
import org.flatcorr.result.store.JsonNode;
import org.flatcorr.result.store.SectionOutput;

/** Which frames a run used, why it left out the others, and from when it counted time, in sentences. */
public record FramesUsed(List<String> notes) implements Section {
    /** The parts of a combination used different frames, and their own results say which. */
    public static final SectionKind<FramesUsed> KIND = new SectionKind<>(
            FramesUsed.class,
            "frames_used",
            List.of(),
            in -> new FramesUsed(in.json().list("notes", JsonNode::text)),
            (combined, parts) -> combined);

    @Override
    public SectionKind<FramesUsed> kind() {
        return KIND;
    }

    @Override
    public List<String> remarks() {
        return notes;
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        out.json().texts("notes", notes);
    }
}
