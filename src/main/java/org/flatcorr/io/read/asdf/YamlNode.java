package org.flatcorr.io.read.asdf;

import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.option.Syntax;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.CollectionEndEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.MappingStartEvent;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;

/**
 * A node of an ASDF file's tree. It is built from the parser's events, so that tags construct nothing and aliases are
 * never expanded, and it takes a fraction of the memory of the library's own nodes.
 */
final class YamlNode {
    private static final YamlNode ABSENT = new YamlNode("", false, List.of());
    private static final int MAX_DEPTH = 200;
    private static final int MAX_NODES = 100_000;

    private final String text;
    private final boolean mapping;

    /** For a mapping, its keys and values in turn. */
    private final List<YamlNode> children;

    private YamlNode(String text, boolean mapping, List<YamlNode> children) {
        this.text = text;
        this.mapping = mapping;
        this.children = children;
    }

    static YamlNode parse(InputStream yaml) {
        LoaderOptions options = new LoaderOptions();
        options.setCodePointLimit(Limits.HEADER_BYTES);
        try {
            return build(
                    new ParserImpl(new StreamReader(new InputStreamReader(yaml, StandardCharsets.UTF_8)), options));
        } catch (MarkedYAMLException e) {
            throw Refusal.damaged("its YAML tree is not valid"
                    + (e.getProblemMark() == null
                            ? ""
                            : " at line " + (e.getProblemMark().getLine() + 1)));
        } catch (YAMLException | IllegalArgumentException e) {
            throw Refusal.damaged("its YAML tree is not valid");
        }
    }

    private static YamlNode build(Parser parser) {
        Map<String, YamlNode> anchors = new HashMap<>();
        YamlNode documents = new YamlNode("", false, new ArrayList<>());
        Deque<YamlNode> open = new ArrayDeque<>(List.of(documents));
        int nodes = 0;
        for (Event event = parser.getEvent(); !event.is(Event.ID.StreamEnd); event = parser.getEvent()) {
            if (event instanceof CollectionEndEvent) {
                open.pop();
            } else if (event instanceof NodeEvent start) {
                Limits.checked(++nodes, MAX_NODES, "entries in its YAML tree");
                YamlNode parent = open.element();
                YamlNode node;
                if (start instanceof AliasEvent) {
                    node = anchors.getOrDefault(start.getAnchor(), ABSENT);
                } else if (start instanceof ScalarEvent scalar) {
                    node = new YamlNode(scalar.getValue(), false, List.of());
                } else {
                    node = new YamlNode("", start instanceof MappingStartEvent, new ArrayList<>());
                    Limits.checked(open.size(), MAX_DEPTH, "levels in its YAML tree");
                    open.push(node);
                }
                parent.children.add(node);
                if (start.getAnchor() != null) {
                    anchors.put(start.getAnchor(), node);
                }
            }
        }
        return documents.children.isEmpty() ? ABSENT : documents.children.get(0);
    }

    /** The node that these keys lead to, or one that is not {@linkplain #isPresent present}. */
    YamlNode at(String... keys) {
        YamlNode node = this;
        for (String key : keys) {
            node = node.child(key);
        }
        return node;
    }

    private YamlNode child(String key) {
        for (int i = 0; mapping && i + 1 < children.size(); i += 2) {
            if (children.get(i).text.equals(key)) {
                return children.get(i + 1);
            }
        }
        return ABSENT;
    }

    /** A number or array that has a unit lies one level down. */
    YamlNode withoutUnit() {
        return at("value").isPresent() ? at("value") : this;
    }

    /** A mapping's keys; none for any other node. */
    List<String> keys() {
        return IntStream.range(0, mapping ? children.size() / 2 : 0)
                .mapToObj(i -> children.get(2 * i).text)
                .toList();
    }

    boolean isPresent() {
        return !children.isEmpty() || !(text.isEmpty() || text.equals("null") || text.equals("~"));
    }

    /** A scalar's text; empty for any other node. */
    String text() {
        return text;
    }

    /** A sequence's entries; none for any other node. */
    List<YamlNode> items() {
        return mapping ? List.of() : children;
    }

    OptionalDouble number() {
        try {
            return OptionalDouble.of(Syntax.parseReal(text, -Double.MAX_VALUE, Double.MAX_VALUE));
        } catch (IllegalArgumentException e) {
            return OptionalDouble.empty();
        }
    }

    /** A whole number that the file is damaged without. */
    long integer(String what) {
        try {
            return Long.parseLong(text);
        } catch (NumberFormatException e) {
            throw Refusal.damaged(what + " is not a whole number");
        }
    }
}
