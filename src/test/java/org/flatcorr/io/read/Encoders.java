package org.flatcorr.io.read;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import nom.tam.fits.Fits;
import nom.tam.fits.ImageData;
import nom.tam.image.compression.hdu.CompressedImageHDU;
import nom.tam.util.FitsOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.apache.commons.compress.compressors.lz4.BlockLZ4CompressorOutputStream;
import org.flatcorr.base.Text;

/** Cubes in other formats, encoded by libraries that share no code with our readers. */
final class Encoders {
    private Encoders() {}

    static byte[] compressed(String method, byte[] plain) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out =
                switch (method) {
                    case "gzip" -> new GZIPOutputStream(bytes);
                    case "zlib" -> new DeflaterOutputStream(bytes);
                    case "bzp2" -> new BZip2CompressorOutputStream(bytes, 1);
                    case "lz4" -> new BlockLZ4CompressorOutputStream(bytes);
                    default -> bytes;
                }) {
            out.write(plain);
        }
        ByteBuffer lengths = ByteBuffer.allocate(8).putInt(bytes.size() + 4).putInt(Integer.reverseBytes(plain.length));
        return method.equals("lz4") ? FitsBytes.join(lengths.array(), bytes.toByteArray()) : bytes.toByteArray();
    }

    /** A Roman file, with {@code meta} as YAML in flow style. */
    static byte[] asdf(CubeFixture cube, String compression, String meta) throws IOException {
        String tree = Text.format("""
                #ASDF 1.0.0
                %%YAML 1.1
                %%TAG ! tag:stsci.edu:asdf/
                --- !core/asdf-1.1.0
                roman: !<asdf://stsci.edu/datamodels/roman/tags/wfi_science_raw-1.0.0>
                  data: !core/ndarray-1.0.0
                    source: 0
                    datatype: uint16
                    byteorder: big
                    shape: [%d, %d, %d]
                  meta: {%s}
                ...
                """, cube.frames(), cube.height(), cube.width(), meta);
        byte[] data = compressed(compression, cube.words());
        ByteBuffer header = ByteBuffer.allocate(54)
                .putInt(0xd3424c4b)
                .putShort((short) 48)
                .putInt(0)
                .put(Arrays.copyOf(compression.getBytes(StandardCharsets.US_ASCII), 4))
                .putLong(data.length)
                .putLong(data.length)
                .putLong(cube.words().length);
        return FitsBytes.join(tree.getBytes(StandardCharsets.UTF_8), header.array(), data);
    }

    /** A stack by the JDK's writer; {@code compression} is its name for the method, or empty. */
    static byte[] tiff(CubeFixture cube, String compression, boolean tiled) throws IOException {
        ImageWriter writer = ImageIO.getImageWritersByFormatName("tiff").next();
        ImageWriteParam settings = writer.getDefaultWriteParam();
        if (!compression.isEmpty()) {
            settings.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
            settings.setCompressionType(compression);
        }
        if (tiled) {
            settings.setTilingMode(ImageWriteParam.MODE_EXPLICIT);
            settings.setTiling(16, 16, 0, 0);
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
            writer.setOutput(out);
            writer.prepareWriteSequence(null);
            for (int frame = 0; frame < cube.frames(); frame++) {
                BufferedImage image = new BufferedImage(cube.width(), cube.height(), BufferedImage.TYPE_USHORT_GRAY);
                image.getRaster()
                        .setPixels(
                                0,
                                0,
                                cube.width(),
                                cube.height(),
                                cube.select(frame).values());
                writer.writeToSequence(new IIOImage(image, null, null), settings);
            }
            writer.endWriteSequence();
        }
        return bytes.toByteArray();
    }

    /** The first frame as a tile-compressed image of signed 16-bit integers, or of quantized floats. */
    static byte[] tiled(CubeFixture cube, String method, boolean floats) throws IOException {
        short[][] integers = new short[cube.height()][];
        float[][] reals = new float[cube.height()][];
        Arrays.setAll(integers, y -> Arrays.copyOfRange(cube.shorts(), y * cube.width(), (y + 1) * cube.width()));
        Arrays.setAll(reals, y -> Arrays.copyOfRange(cube.floats(), y * cube.width(), (y + 1) * cube.width()));
        CompressedImageHDU hdu =
                CompressedImageHDU.fromImageHDU(new ImageData(floats ? reals : integers).toHDU(), cube.width(), 8);
        hdu.setCompressAlgorithm(method);
        if (floats) {
            hdu.setQuantAlgorithm("SUBTRACTIVE_DITHER_2");
        }
        hdu.compress();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Fits fits = new Fits();
                FitsOutputStream out = new FitsOutputStream(bytes)) {
            fits.addHDU(hdu);
            fits.write(out);
        }
        return bytes.toByteArray();
    }
}
