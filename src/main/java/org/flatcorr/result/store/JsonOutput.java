package org.flatcorr.result.store;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.flatcorr.option.Syntax;
import org.flatcorr.stats.Estimate;

/** The members of a JSON object, as they are written. It is strict JSON, with null for a number that is not known. */
public final class JsonOutput {
    /** Writes the members of an object. */
    @FunctionalInterface
    public interface Members {
        void write() throws IOException;
    }

    /** Writes the members of the object that stands for one item of a list. */
    @FunctionalInterface
    public interface ItemMembers<T> {
        void write(T item) throws IOException;
    }

    private final JsonWriter json;

    /** Writes into the object that {@code json} has begun. */
    public JsonOutput(JsonWriter json) {
        this.json = json;
    }

    public JsonOutput text(String name, String value) throws IOException {
        json.name(name).value(value);
        return this;
    }

    public JsonOutput texts(String name, List<String> values) throws IOException {
        json.name(name).beginArray();
        for (String value : values) {
            json.value(value);
        }
        json.endArray();
        return this;
    }

    public JsonOutput word(String name, Enum<?> value) throws IOException {
        return text(name, Syntax.word(value));
    }

    public JsonOutput flag(String name, boolean value) throws IOException {
        return literal(name, Boolean.toString(value));
    }

    public JsonOutput nothing(String name) throws IOException {
        return literal(name, "null");
    }

    public JsonOutput integer(String name, long value) throws IOException {
        return literal(name, Long.toString(value));
    }

    public JsonOutput integers(String name, List<Integer> values) throws IOException {
        return literal(name, values.toString());
    }

    public JsonOutput number(String name, double value) throws IOException {
        return literal(name, print(value));
    }

    public JsonOutput numbers(String name, double[] values) throws IOException {
        return literal(
                name, Arrays.stream(values).mapToObj(JsonOutput::print).collect(Collectors.joining(", ", "[", "]")));
    }

    /** The members {@code value} and {@code error}. */
    public JsonOutput estimate(Estimate estimate) throws IOException {
        return number("value", estimate.value()).number("error", estimate.error());
    }

    /** Those two, and {@code systematic}. */
    public JsonOutput estimateWithSystematic(Estimate estimate) throws IOException {
        return estimate(estimate).number("systematic", estimate.systematic());
    }

    public JsonOutput object(String name, Members members) throws IOException {
        json.name(name).beginObject();
        members.write();
        json.endObject();
        return this;
    }

    /** A list with an object for each item. */
    public <T> JsonOutput objects(String name, List<T> items, ItemMembers<T> members) throws IOException {
        json.name(name).beginArray();
        for (T item : items) {
            json.beginObject();
            members.write(item);
            json.endObject();
        }
        json.endArray();
        return this;
    }

    private JsonOutput literal(String name, String text) throws IOException {
        json.name(name).jsonValue(text);
        return this;
    }

    private static String print(double value) {
        return Double.isFinite(value) ? Double.toString(value) : "null";
    }
}
