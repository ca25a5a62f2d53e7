package org.flatcorr.io.calibration;

import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import java.io.Closeable;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.flatcorr.base.Text;
import org.flatcorr.option.Syntax;

/**
 * Writes a file of the ASDF Standard 1.6.0: a YAML tree, and then an uncompressed block for each array in it. The blocks
 * are laid out at once and filled afterwards, so they have no checksum, which the standard allows.
 */
final class AsdfWriter implements Closeable {
    /** The types of the arrays' elements, named as ASDF names them. */
    enum ElementType {
        FLOAT32(Float.BYTES),
        UINT32(Integer.BYTES),
        UINT8(Byte.BYTES);

        private final int bytes;

        ElementType(int bytes) {
            this.bytes = bytes;
        }
    }

    /** An array of the tree, with the slowest axis first and at least two. Each object stands for one block. */
    static final class ArrayBlock {
        private final ElementType type;
        private final List<Integer> shape;

        ArrayBlock(ElementType type, Integer... shape) {
            this.type = type;
            this.shape = List.of(shape);
        }

        private long bytes() {
            return shape.stream().mapToLong(side -> side).reduce(type.bytes, Math::multiplyExact);
        }
    }

    /** A mapping or a text with a tag. */
    record Tagged(String tag, Object value) {}

    /** What the tags of the standard start with. */
    static final String STANDARD = "tag:stsci.edu:asdf/";

    private static final int MAGIC = 0xd3424c4b;

    /** The bytes of a block's header that follow the magic number and this size. */
    private static final short HEADER = 48;

    private final FileChannel channel;
    private final List<ArrayBlock> blocks = new ArrayList<>();
    private final List<PlaneStore> stores = new ArrayList<>();

    /** Writes a tree of maps, lists, texts, numbers, {@link Tagged} values and {@link ArrayBlock}s. */
    AsdfWriter(Path file, Map<String, ?> tree) throws IOException {
        DumperOptions options = new DumperOptions();
        options.setVersion(DumperOptions.Version.V1_1);
        options.setTags(Map.of("!", STANDARD));
        options.setExplicitStart(true);
        options.setExplicitEnd(true);
        options.setAllowUnicode(false);
        options.setSplitLines(false);
        StringWriter text = new StringWriter();
        text.write("#ASDF 1.0.0\n#ASDF_STANDARD 1.6.0\n");
        new Yaml(options).serialize(node(new Tagged(STANDARD + "core/asdf-1.1.0", tree)), text);
        byte[] head = text.toString().getBytes(StandardCharsets.UTF_8);
        channel = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        try {
            long position = put(0, head);
            for (ArrayBlock block : blocks) {
                position = put(position, header(block.bytes()));
                stores.add(new PlaneStore(channel, position, block.shape.get(block.shape.size() - 2)));
                position += block.bytes();
            }
        } catch (IOException e) {
            channel.close();
            throw e;
        }
    }

    /** Where an array of the tree goes. The caller writes every row of it. */
    PlaneStore store(ArrayBlock block) {
        return stores.get(blocks.indexOf(block));
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    /** No flags and no compression; the allocated, used and decoded sizes; no checksum. */
    private static byte[] header(long bytes) {
        return ByteBuffer.allocate(Integer.BYTES + Short.BYTES + HEADER)
                .putInt(MAGIC)
                .putShort(HEADER)
                .putInt(0)
                .putInt(0)
                .putLong(bytes)
                .putLong(bytes)
                .putLong(bytes)
                .array();
    }

    private long put(long position, byte[] bytes) throws IOException {
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        while (buffer.hasRemaining()) {
            channel.write(buffer, position + buffer.position());
        }
        return position + bytes.length;
    }

    private Node node(Object value) {
        if (value instanceof Tagged tagged) {
            Node node = node(tagged.value);
            node.setTag(new Tag(tagged.tag));
            return node;
        }
        if (value instanceof ArrayBlock block) {
            blocks.add(block);
            Map<String, Object> members = new LinkedHashMap<>();
            members.put("source", blocks.size() - 1);
            members.put("datatype", Syntax.word(block.type));
            members.put("byteorder", "big");
            members.put("shape", block.shape);
            return node(new Tagged(STANDARD + "core/ndarray-1.1.0", members));
        }
        if (value instanceof Map<?, ?> map) {
            List<NodeTuple> members = new ArrayList<>();
            map.forEach((key, member) -> members.add(new NodeTuple(
                    scalar(Tag.STR, key.toString(), DumperOptions.ScalarStyle.PLAIN), node(member))));
            return new MappingNode(Tag.MAP, members, DumperOptions.FlowStyle.BLOCK);
        }
        if (value instanceof List<?> list) {
            boolean numbers = list.stream().allMatch(Number.class::isInstance);
            return new SequenceNode(
                    Tag.SEQ,
                    list.stream().map(this::node).toList(),
                    numbers ? DumperOptions.FlowStyle.FLOW : DumperOptions.FlowStyle.BLOCK);
        }
        if (value instanceof Double number) {
            // To YAML 1.1, an exponent without a sign makes a text.
            String text = Double.isFinite(number) ? Text.format("%.8e", number) : ".nan";
            return scalar(Tag.FLOAT, text, DumperOptions.ScalarStyle.PLAIN);
        }
        // Quotes keep a user's text from being read as a number, a date or a flag.
        return value instanceof Integer
                ? scalar(Tag.INT, value.toString(), DumperOptions.ScalarStyle.PLAIN)
                : scalar(Tag.STR, (String) value, DumperOptions.ScalarStyle.DOUBLE_QUOTED);
    }

    private static Node scalar(Tag tag, String text, DumperOptions.ScalarStyle style) {
        return new ScalarNode(tag, text, null, null, style);
    }
}
