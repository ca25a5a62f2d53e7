package org.flatcorr.result.store;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.flatcorr.base.Text;

/** Writes large text tables, alike in every locale and many times faster than {@code String.format}. */
public final class TableWriter implements Closeable {
    private static final int DIGITS = 8;
    private static final int LOWEST = 10_000_000;
    private static final int MAX_EXPONENT = 290;
    private static final int LONGEST_NUMBER = 32;
    private static final double[] POWERS = powersOfTen();

    private final OutputStream out;
    private final byte[] buffer = new byte[1 << 16];
    private final byte[] digits = new byte[DIGITS];
    private int size;

    public TableWriter(Path file) throws IOException {
        out = Files.newOutputStream(file);
    }

    /** Writes text as it is, in UTF-8. */
    public TableWriter text(String text) throws IOException {
        for (byte b : text.getBytes(StandardCharsets.UTF_8)) {
            reserve(1);
            buffer[size++] = b;
        }
        return this;
    }

    /** Writes one ASCII character. */
    public TableWriter put(char c) throws IOException {
        reserve(1);
        buffer[size++] = (byte) c;
        return this;
    }

    /** Writes text as one field of a CSV file, after an apostrophe if a spreadsheet would take it for a formula. */
    public TableWriter field(String text) throws IOException {
        String safe = !text.isEmpty() && "=+-@\t\r".indexOf(text.charAt(0)) >= 0 ? "'" + text : text;
        boolean plain =
                safe.indexOf(',') < 0 && safe.indexOf('"') < 0 && safe.indexOf('\n') < 0 && safe.indexOf('\r') < 0;
        return text(plain ? safe : '"' + safe.replace("\"", "\"\"") + '"');
    }

    /** Writes a whole number, with spaces in front to fill {@code width}. */
    public TableWriter integer(long value, int width) throws IOException {
        return aligned(Long.toString(value), width);
    }

    /** Writes as C's {@code %width.placesf} does, for 1 to 9 places. */
    public TableWriter fixed(double value, int width, int places) throws IOException {
        if (!(Math.abs(value) < 1e9)) {
            return aligned(Text.format("%." + places + "f", value), width);
        }
        long unit = (long) power(places);
        long scaled = Math.round(Math.abs(value) * unit);
        String fraction = Long.toString(unit + scaled % unit).substring(1);
        return aligned((value < 0 && scaled > 0 ? "-" : "") + scaled / unit + "." + fraction, width);
    }

    /** Writes eight significant digits in few characters; {@code NaN} for anything that is not finite. */
    public TableWriter number(double value) throws IOException {
        if (!isOrdinary(value)) {
            return text(value == 0 ? "0" : Double.isFinite(value) ? Double.toString(value) : "NaN");
        }
        reserve(LONGEST_NUMBER);
        if (value < 0) {
            buffer[size++] = '-';
        }
        int exponent = round(Math.abs(value));
        int used = DIGITS;
        while (digits[used - 1] == '0') {
            used--;
        }
        if (exponent < -4 || exponent >= DIGITS) {
            copyDigits(1, used);
            exponent('e', exponent);
        } else if (exponent >= 0) {
            copyDigits(exponent + 1, used);
        } else {
            for (int i = 0; i < 1 - exponent; i++) {
                buffer[size++] = (byte) (i == 1 ? '.' : '0');
            }
            copyDigits(used, used);
        }
        return this;
    }

    /** Writes as C's {@code %14.7E} does. */
    public TableWriter scientific(double value) throws IOException {
        if (!isOrdinary(value)) {
            return value == 0 ? text(" 0.0000000E+00") : aligned(Text.format("%.7E", value), 14);
        }
        reserve(LONGEST_NUMBER);
        buffer[size++] = (byte) (value < 0 ? '-' : ' ');
        int exponent = round(Math.abs(value));
        copyDigits(1, DIGITS);
        exponent('E', exponent);
        return this;
    }

    @Override
    public void close() throws IOException {
        try (out) {
            out.write(buffer, 0, size);
        }
    }

    private TableWriter aligned(String text, int width) throws IOException {
        for (int i = text.length(); i < width; i++) {
            put(' ');
        }
        return text(text);
    }

    private static boolean isOrdinary(double value) {
        return Math.abs(value) > 1e-280 && Math.abs(value) < 1e280;
    }

    /** Puts the rounded digits in {@link #digits}, and gives the power of ten of the first. */
    private int round(double magnitude) {
        // 78913 / 2^18 is log10(2), so this is the exponent or one less.
        int exponent = (Math.getExponent(magnitude) * 78913) >> 18;
        int scaled = (int) (magnitude * power(DIGITS - 1 - exponent) + 0.5);
        if (scaled >= 10 * LOWEST) {
            exponent++;
            scaled = (int) (magnitude * power(DIGITS - 1 - exponent) + 0.5);
        }
        for (int i = DIGITS - 1; i >= 0; i--) {
            int rest = scaled / 10;
            digits[i] = (byte) ('0' + scaled - 10 * rest);
            scaled = rest;
        }
        return exponent;
    }

    private void copyDigits(int beforePoint, int used) {
        System.arraycopy(digits, 0, buffer, size, beforePoint);
        size += beforePoint;
        if (used > beforePoint) {
            buffer[size++] = '.';
            System.arraycopy(digits, beforePoint, buffer, size, used - beforePoint);
            size += used - beforePoint;
        }
    }

    private void exponent(char letter, int exponent) {
        int magnitude = Math.abs(exponent);
        buffer[size++] = (byte) letter;
        buffer[size++] = (byte) (exponent < 0 ? '-' : '+');
        if (magnitude >= 100) {
            buffer[size++] = (byte) ('0' + magnitude / 100);
        }
        buffer[size++] = (byte) ('0' + magnitude / 10 % 10);
        buffer[size++] = (byte) ('0' + magnitude % 10);
    }

    private void reserve(int bytes) throws IOException {
        if (size + bytes > buffer.length) {
            out.write(buffer, 0, size);
            size = 0;
        }
    }

    private static double power(int exponent) {
        return POWERS[exponent + MAX_EXPONENT];
    }

    private static double[] powersOfTen() {
        double[] powers = new double[2 * MAX_EXPONENT + 1];
        for (int i = 0; i < powers.length; i++) {
            powers[i] = StrictMath.pow(10, i - MAX_EXPONENT);
        }
        return powers;
    }
}
