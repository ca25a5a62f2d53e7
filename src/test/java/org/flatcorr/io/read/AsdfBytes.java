package org.flatcorr.io.read;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.flatcorr.base.Text;

/** An uncompressed ASDF file of several arrays, put together one at a time. */
final class AsdfBytes {
    private final List<String> members = new ArrayList<>();
    private final List<byte[]> blocks = new ArrayList<>();

    /** Starts with the tree's {@code meta}, as YAML in flow style. */
    AsdfBytes(String meta) {
        members.add("meta: {" + meta + "}");
    }

    /** Adds an array of uint16, uint8 or bool8. Its leading axes, such as {@code "2, 3, "}, may be none. */
    AsdfBytes with(String key, String type, String leadingAxes, CubeFixture cube) {
        members.add(Text.format(
                "%s: {source: %d, datatype: %s, byteorder: big, shape: [%s%d, %d]}",
                key, blocks.size(), type, leadingAxes, cube.height(), cube.width()));
        byte[] small = new byte[cube.values().length];
        for (int i = 0; i < small.length; i++) {
            small[i] = (byte) cube.values()[i];
        }
        byte[] data = type.equals("uint16") ? cube.words() : small;
        ByteBuffer header =
                ByteBuffer.allocate(54).putInt(0xd3424c4b).putShort((short) 48).putLong(0);
        blocks.add(FitsBytes.join(
                header.putLong(data.length)
                        .putLong(data.length)
                        .putLong(data.length)
                        .array(),
                data));
        return this;
    }

    AsdfBytes withData(CubeFixture cube) {
        return with("data", "uint16", cube.frames() + ", ", cube);
    }

    /** The file, with its members under {@code roman}. */
    byte[] roman() {
        return file("roman: {" + String.join(", ", members) + "}");
    }

    byte[] plain() {
        return file(String.join("\n", members));
    }

    private byte[] file(String tree) {
        return FitsBytes.join(
                ("#ASDF 1.0.0\n%YAML 1.1\n---\n" + tree + "\n...\n").getBytes(StandardCharsets.UTF_8),
                FitsBytes.join(blocks.toArray(byte[][]::new)));
    }
}
