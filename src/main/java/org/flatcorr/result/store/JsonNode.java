package org.flatcorr.result.store;

import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.flatcorr.option.Syntax;
import org.flatcorr.stats.Estimate;

/** A value in a JSON document. One that is missing or of the wrong kind is a {@link JsonParseException} naming it. */
public record JsonNode(String name, JsonElement element) {
    public Optional<JsonNode> find(String key) {
        require(element.isJsonObject(), "an object");
        return Optional.ofNullable(element.getAsJsonObject().get(key))
                .filter(child -> !child.isJsonNull())
                .map(child -> new JsonNode(key, child));
    }

    public JsonNode get(String key) {
        return find(key).orElseThrow(() -> new JsonParseException(name + " has no " + key));
    }

    /** The members of an object, or the items of an array, in order. */
    List<JsonNode> children() {
        require(element.isJsonObject() || element.isJsonArray(), "a list");
        return element.isJsonArray()
                ? element.getAsJsonArray().asList().stream()
                        .map(item -> new JsonNode(name, item))
                        .toList()
                : element.getAsJsonObject().entrySet().stream()
                        .map(member -> new JsonNode(member.getKey(), member.getValue()))
                        .toList();
    }

    public <T> List<T> list(String key, Function<JsonNode, T> reader) {
        return get(key).children().stream().map(reader).toList();
    }

    public String text() {
        require(element.isJsonPrimitive(), "text");
        return element.getAsString();
    }

    public String text(String key) {
        return get(key).text();
    }

    public <E extends Enum<E>> E word(String key, Class<E> type) {
        return Syntax.choice(type).parser().apply(text(key));
    }

    public int integer() {
        require(number() == (int) number(), "a whole number");
        return (int) number();
    }

    public int integer(String key) {
        return get(key).integer();
    }

    /** NaN for null. */
    public double number() {
        if (element.isJsonNull()) {
            return Double.NaN;
        }
        require(element.isJsonPrimitive() && element.getAsJsonPrimitive().isNumber(), "a number");
        return element.getAsDouble();
    }

    public double number(String key) {
        return find(key).map(JsonNode::number).orElse(Double.NaN);
    }

    public double[] numbers(String key) {
        return get(key).children().stream().mapToDouble(JsonNode::number).toArray();
    }

    public Estimate estimate() {
        return new Estimate(number("value"), number("error"), number("systematic"));
    }

    private void require(boolean holds, String kind) {
        if (!holds) {
            throw new JsonParseException(name + " is not " + kind);
        }
    }
}
