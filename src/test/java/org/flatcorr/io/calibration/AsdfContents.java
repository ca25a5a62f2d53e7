package org.flatcorr.io.calibration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/** Reads a small uncompressed ASDF file as the standard describes it. Paths in the tree have dots between the keys. */
final class AsdfContents {
    private final Node root;
    private final List<ByteBuffer> blocks = new ArrayList<>();

    AsdfContents(Path file) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        String text = new String(bytes, StandardCharsets.ISO_8859_1);
        assertTrue(text.startsWith("#ASDF 1.0.0\n#ASDF_STANDARD 1.6.0\n%YAML 1.1\n"));
        int end = text.indexOf("\n...\n") + 5;
        root = new Yaml().compose(new StringReader(text.substring(0, end)));
        ByteBuffer all = ByteBuffer.wrap(bytes);
        while (end < bytes.length) {
            assertEquals(0xd3424c4b, all.getInt(end));
            int start = end + 6 + all.getShort(end + 4);
            int length = Math.toIntExact(all.getLong(end + 14));
            blocks.add(all.slice(start, length));
            end = start + length;
        }
    }

    String tag(String path) {
        return node(path).getTag().getValue();
    }

    String text(String path) {
        return ((ScalarNode) node(path)).getValue();
    }

    List<String> texts(String path) {
        return ((SequenceNode) node(path))
                .getValue().stream().map(item -> ((ScalarNode) item).getValue()).toList();
    }

    List<Integer> shape(String path) {
        return texts(path + ".shape").stream().map(Integer::valueOf).toList();
    }

    ByteBuffer bytes(String path, String type) {
        assertEquals(List.of(type, "big"), List.of(text(path + ".datatype"), text(path + ".byteorder")), path);
        return blocks.get(Integer.parseInt(text(path + ".source")));
    }

    /** An array of floats, by plane and then by pixel. */
    float[][] planes(String path) {
        List<Integer> shape = shape(path);
        int size = shape.get(shape.size() - 1) * shape.get(shape.size() - 2);
        FloatBuffer values = bytes(path, "float32").asFloatBuffer();
        assertEquals(shape.stream().reduce(1, (a, b) -> a * b), values.remaining());
        float[][] planes = new float[values.remaining() / size][size];
        Arrays.stream(planes).forEach(values::get);
        return planes;
    }

    private Node node(String path) {
        Node node = root;
        for (String key : path.split("\\.", -1)) {
            node = ((MappingNode) node)
                    .getValue().stream()
                            .filter(member -> ((ScalarNode) member.getKeyNode())
                                    .getValue()
                                    .equals(key))
                            .map(NodeTuple::getValueNode)
                            .findFirst()
                            .orElseThrow(() -> new AssertionError("no " + path));
        }
        return node;
    }
}
