package org.flatcorr.io.read.tiff;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.flatcorr.io.read.frame.Frame;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.option.Syntax;

/**
 * What the XML of an OME-TIFF file says about its planes (OME data model 2016-06). Each {@code Pixels} element is an
 * array with axes Z, C and T, and its {@code TiffData} elements say which directories hold which of its planes. Some
 * may lie in other files.
 */
final class OmeXml {
    private static final Pattern ROOT = Pattern.compile("<(\\w+:)?OME[\\s>]");
    private static final String AXES = "ZCT";

    /** An array: its axes' letters and lengths, the fastest first, and where its planes are. */
    private record OmeArray(String order, List<Integer> lengths, List<PlaneRun> runs) {
        long planes() {
            return lengths.stream().mapToLong(length -> length).reduce(1, (a, b) -> Math.min(a * b, Integer.MAX_VALUE));
        }
    }

    /** The array's planes from {@code first} on are the directories from {@code directory} on, both counted from 0. */
    private record PlaneRun(long first, int directory, long count) {}

    private final List<OmeArray> arrays = new ArrayList<>();

    /** The length of the further axis that a "modulo" annotation folds into Z, C or T. */
    private final Map<Character, Integer> folded = new HashMap<>();

    private final List<Frame> pages;
    private final Consumer<String> warn;
    private String uuid = "";
    private char foldedAxis = ' ';

    private OmeXml(List<Frame> pages, Consumer<String> warn) {
        this.pages = pages;
        this.warn = warn;
    }

    static boolean isOme(String description) {
        return description.startsWith("<") && ROOT.matcher(description).find();
    }

    /** The arrays that this file has planes of. If the XML does not fit the file's {@code pages}, they are one stack. */
    static List<TiffSeries> series(String xml, List<Frame> pages, Consumer<String> warn) {
        OmeXml ome = new OmeXml(pages, warn);
        try {
            ome.parse(xml);
        } catch (XMLStreamException | IllegalArgumentException e) {
            return ome.oneStack("cannot be read");
        }
        // A file of a larger set may leave the description to another file.
        return ome.arrays.isEmpty() ? List.of(TiffSeries.stack(pages)) : ome.series();
    }

    private List<TiffSeries> series() {
        List<TiffSeries> series = new ArrayList<>();
        long declared = 0;
        for (OmeArray array : arrays) {
            SortedMap<Long, Frame> planes = new TreeMap<>();
            for (PlaneRun run : array.runs) {
                declared += run.count;
                for (int i = 0; i < run.count && run.directory + i < pages.size(); i++) {
                    planes.put(run.first + i, pages.get(run.directory + i));
                }
            }
            if (!planes.isEmpty()) {
                series.add(arranged(array, planes));
            }
        }
        if (declared != pages.size()
                || series.stream().mapToInt(one -> one.planes().size()).sum() != declared) {
            String mismatch = "declares " + declared + " planes, but the file holds " + pages.size();
            if (declared < pages.size() || series.isEmpty()) {
                return oneStack(mismatch);
            }
            warn.accept("its OME metadata " + mismatch + ". Those that are there were read");
        }
        return series;
    }

    /** The planes that are here, by their place in the array. They must make a whole block of it. */
    private TiffSeries arranged(OmeArray array, SortedMap<Long, Frame> planes) {
        List<Integer> lengths = unfolded(array);
        List<Integer> present = new ArrayList<>();
        long stride = 1;
        for (int length : lengths) {
            long step = stride;
            present.add((int) planes.keySet().stream()
                    .map(place -> place / step % length)
                    .distinct()
                    .count());
            stride = Math.min(stride * length, Integer.MAX_VALUE);
        }
        if (present.stream().mapToDouble(count -> count).reduce(1, (a, b) -> a * b) != planes.size()) {
            throw Refusal.truncated("its OME metadata declares a hyperstack of " + array.planes()
                    + " planes, but it holds " + planes.size() + " of them");
        }
        if (planes.size() > 1 && planes.firstKey() > 0 && planes.size() < lengths.get(0)) {
            warn.accept("its OME metadata makes it a later part of a stack that is spread over files, but it was read"
                    + " as a ramp of its own. If the parts are one ramp, save them as one file");
        }
        return new TiffSeries(List.copyOf(planes.values()), present);
    }

    /** The lengths above 1 of the array's axes, with those that were folded into them. */
    private List<Integer> unfolded(OmeArray array) {
        List<Integer> lengths = new ArrayList<>();
        for (int axis = 0; axis < AXES.length(); axis++) {
            int length = array.lengths.get(axis);
            int inner = folded.getOrDefault(array.order.charAt(axis), 0);
            lengths.addAll(inner > 0 && length % inner == 0 ? List.of(inner, length / inner) : List.of(length));
        }
        lengths.removeIf(length -> length == 1);
        return lengths;
    }

    private List<TiffSeries> oneStack(String fault) {
        warn.accept("its OME metadata " + fault
                + ", so its planes were taken for one ramp. If they are several, give --ramp-length");
        return List.of(TiffSeries.stack(pages));
    }

    private void parse(String xml) throws XMLStreamException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        XMLStreamReader in = factory.createXMLStreamReader(new StringReader(xml));
        try {
            while (in.hasNext()) {
                if (in.next() == XMLStreamConstants.START_ELEMENT) {
                    read(in);
                }
            }
        } finally {
            in.close();
        }
    }

    private void read(XMLStreamReader in) throws XMLStreamException {
        switch (in.getLocalName()) {
            case "OME" -> uuid = text(in, "UUID", "");
            case "Pixels" -> arrays.add(array(in));
            case "TiffData" -> lastArray().runs.add(run(in, lastArray()));
            case "UUID" -> {
                List<PlaneRun> runs = lastArray().runs;
                if (!uuid.isEmpty()
                        && !runs.isEmpty()
                        && !in.getElementText().strip().equals(uuid)) {
                    runs.remove(runs.size() - 1); // Those planes are in another file.
                }
            }
            case "ModuloAlongZ", "ModuloAlongC", "ModuloAlongT" -> {
                foldedAxis = in.getLocalName().charAt("ModuloAlong".length());
                double span = Double.parseDouble(text(in, "End", "-1")) - Double.parseDouble(text(in, "Start", "0"));
                folded.put(foldedAxis, (int) Math.round(span / Double.parseDouble(text(in, "Step", "1"))) + 1);
            }
            case "Label" -> folded.merge(foldedAxis, 1, Integer::sum);
            default -> {
                // The other elements say nothing of the planes' order.
            }
        }
    }

    private static OmeArray array(XMLStreamReader in) {
        String order = text(in, "DimensionOrder", "XY" + AXES).replaceFirst("^XY", "");
        if (order.length() != AXES.length() || !AXES.chars().allMatch(axis -> order.indexOf(axis) >= 0)) {
            throw new IllegalArgumentException("the order of the axes is " + order);
        }
        List<Integer> lengths = order.chars()
                .mapToObj(axis -> Syntax.parseInteger(text(in, "Size" + (char) axis, "1"), 1, Limits.PLANES))
                .toList();
        return new OmeArray(order, lengths, new ArrayList<>());
    }

    /** Without a count, the element stands for one plane if it names a directory, and otherwise for all. */
    private static PlaneRun run(XMLStreamReader in, OmeArray array) {
        long first = 0;
        for (int axis = AXES.length() - 1; axis >= 0; axis--) {
            first = first * array.lengths.get(axis) + count(in, "First" + array.order.charAt(axis), "0");
        }
        String all = text(in, "IFD", "").isEmpty() ? String.valueOf(array.planes()) : "1";
        return new PlaneRun(first, count(in, "IFD", "0"), count(in, "PlaneCount", text(in, "NumPlanes", all)));
    }

    private OmeArray lastArray() {
        if (arrays.isEmpty()) {
            throw new IllegalArgumentException("planes come before any array");
        }
        return arrays.get(arrays.size() - 1);
    }

    private static int count(XMLStreamReader in, String attribute, String fallback) {
        return Syntax.parseInteger(text(in, attribute, fallback), 0, Limits.PLANES);
    }

    private static String text(XMLStreamReader in, String attribute, String fallback) {
        return Objects.requireNonNullElse(in.getAttributeValue(null, attribute), fallback);
    }
}
