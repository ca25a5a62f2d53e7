package org.flatcorr.io.read.asdf;

import static java.util.Map.entry;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.flatcorr.io.read.header.HeaderCards;

/**
 * The {@code meta} of a Roman or JWST tree, under the keywords that the same exposure has in a FITS file: JWST's own, or
 * those of solid-waffle's conversion.
 */
record TreeCards(YamlNode meta) implements HeaderCards {
    /** Where each keyword's value lies. Roman's ground-test files have the second of two places. */
    private static final Map<String, List<String>> PATHS = Map.ofEntries(
            entry("TELESCOP", List.of("telescope")),
            entry("INSTRUME", List.of("instrument.name")),
            entry("DETECTOR", List.of("instrument.detector")),
            entry("BUNIT", List.of("bunit_data")),
            entry("S_IPC", List.of("cal_step.ipc")),
            entry("S_GRPSCL", List.of("cal_step.group_scale")),
            entry("TFRAME", List.of("exposure.frame_time")),
            entry("READPATT", List.of("exposure.readpatt")),
            entry("NFRAMES", List.of("exposure.nframes")),
            entry("GROUPGAP", List.of("exposure.groupgap")),
            entry("FRMDIVSR", List.of("exposure.frame_divisor")),
            entry("DRPFRMS1", List.of("exposure.drop_frames1")),
            entry("NOUTPUTS", List.of("exposure.noutputs")),
            entry("INTSTART", List.of("exposure.integration_start")),
            entry("SUBARRAY", List.of("subarray.name")),
            entry("SUBSTRT1", List.of("subarray.xstart")),
            entry("SUBSTRT2", List.of("subarray.ystart")),
            entry("SUBSIZE1", List.of("subarray.xsize")),
            entry("SUBSIZE2", List.of("subarray.ysize")),
            entry("FASTAXIS", List.of("subarray.fastaxis")),
            entry("SLOWAXIS", List.of("subarray.slowaxis")),
            entry("SSTR_NST", List.of("subarray.num_superstripe")),
            entry("MSTR_RD1", List.of("subarray.multistripe_reads1")),
            entry("MSTR_RD2", List.of("subarray.multistripe_reads2")),
            entry("DATAENC", List.of("instrument.data_encoding_offset")),
            entry("GS_XMIN", List.of("guide_star.window_xstart", "guidestar.gw_window_xstart")),
            entry("GS_XMAX", List.of("guide_star.window_xstop", "guidestar.gw_window_xstop")),
            entry("GS_YMIN", List.of("guide_star.window_ystart", "guidestar.gw_window_ystart")),
            entry("GS_YMAX", List.of("guide_star.window_ystop", "guidestar.gw_window_ystop")));

    @Override
    public Optional<String> text(String keyword) {
        if (keyword.matches("RDP\\d{4,5}")) {
            return reads(Integer.parseInt(keyword.substring("RDP".length())));
        }
        return PATHS.getOrDefault(keyword, List.of()).stream()
                .map(path -> meta.at(path.split("\\.", -1)).withoutUnit())
                .filter(node -> node.isPresent() && !node.text().isEmpty())
                .map(YamlNode::text)
                .findFirst();
    }

    private Optional<String> reads(int plane) {
        YamlNode listed = meta.at("exposure", "read_pattern");
        // A pattern that is no list gives one entry without reads, and so is refused and not passed over.
        List<YamlNode> pattern = listed.isPresent() && listed.items().isEmpty() ? List.of(listed) : listed.items();
        return plane < 1 || plane > pattern.size()
                ? Optional.empty()
                : Optional.of(pattern.get(plane - 1).items().stream()
                        .map(YamlNode::text)
                        .collect(Collectors.joining(", ", "[", "]")));
    }
}
