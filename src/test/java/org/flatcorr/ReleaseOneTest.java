package org.flatcorr;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.flatcorr.api.BadInputException;
import org.flatcorr.api.Request;
import org.flatcorr.api.Results;
import org.flatcorr.api.Value;
import org.flatcorr.io.read.fits.FitsDoubles;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What was written against release 1.0.0 still works. */
class ReleaseOneTest {
    /** An option at the start of a line of help, with the label of its value. */
    private static final Pattern OPTION = Pattern.compile("(?m)^ {2}(?:-\\w, | {4})(--[\\w-]+)(?:=(\\S+))?");

    @TempDir
    static Path lab;

    @BeforeAll
    static void simulate() {
        Shell.ok("simulate", "--out", lab, "--size", "264x136", "--frames", 22, "--darks", 2, "--hot-pixels", 0.002);
    }

    @Test
    void itsProgramRunsAsItWasCompiledThen() throws Exception {
        assertPrintsWhatItDidThen(ReleaseOne.file("program.jar"));
    }

    @Test
    void itsProgramCompilesAndRuns(@TempDir Path classes) throws Exception {
        ByteArrayOutputStream messages = new ByteArrayOutputStream();
        String[] arguments = {
            "-proc:none",
            "-cp",
            System.getProperty("java.class.path"),
            "-d",
            classes.toString(),
            ReleaseOne.file("Program.java").toString()
        };
        int status = ToolProvider.getSystemJavaCompiler().run(null, messages, messages, arguments);
        assertEquals(0, status, messages.toString(StandardCharsets.UTF_8));
        assertPrintsWhatItDidThen(classes);
    }

    private static void assertPrintsWhatItDidThen(Path classes) throws Exception {
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {classes.toUri().toURL()}, Request.class.getClassLoader())) {
            Class<?> program = loader.loadClass("Program");
            Object printed = program.getMethod("apply", Path.class, Path.class)
                    .invoke(program.getConstructor().newInstance(), lab, ReleaseOne.storedResult());
            assertEquals(
                    Files.readAllLines(ReleaseOne.file("program-output.txt")),
                    printed.toString().lines().toList());
        }
    }

    @Test
    void everySignatureIsStillThere() throws IOException {
        List<String> present = new ArrayList<>();
        for (Class<?> type : List.of(BadInputException.class, Request.class, Results.class, Value.class)) {
            present.add(
                    type.toGenericString() + " extends " + type.getSuperclass().getName());
            Stream.<Executable>concat(Stream.of(type.getConstructors()), Stream.of(type.getMethods()))
                    .forEach(member -> present.add(member.toGenericString()));
        }
        ReleaseOne.assertKept("the API", Files.readAllLines(ReleaseOne.file("signatures.txt")), present);
    }

    @Test
    void everyCommandStillHasItsOptionsAndTheirChoices() throws IOException {
        ReleaseOne.names("command").forEach((command, released) -> {
            List<String> present = new ArrayList<>();
            for (Matcher option = OPTION.matcher(Shell.ok(command, "--help").out()); option.find(); ) {
                String name = option.group(1);
                String label = option.group(2);
                if (label == null) {
                    present.add(name);
                } else {
                    present.add(name + "=");
                    Stream.of(label.replace("...", "").split("\\|", -1))
                            .forEach(word -> present.add(name + "=" + word));
                }
            }
            ReleaseOne.assertKept(command, released, present);
        });
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"ramp; --tests --hot-pixels 500,4000", "advanced; --fit advanced --nlpoly 3"})
    void aNewResultStillHasEveryFileAndKey(String fit, String options, @TempDir Path out) throws IOException {
        List<Object> words = new ArrayList<>(List.of(
                "characterize", "--flats", lab.resolve("flats"), "--darks", lab.resolve("darks"), "--out", out));
        words.addAll(List.of(options.split(" ", -1)));
        Shell.ok(words.toArray());
        for (Map.Entry<String, List<String>> part : ReleaseOne.names(fit).entrySet()) {
            ReleaseOne.assertKept(part.getKey(), part.getValue(), namesIn(out, part.getKey()));
        }
    }

    private static Collection<String> namesIn(Path result, String part) throws IOException {
        JsonObject summary = JsonParser.parseString(Files.readString(result.resolve("summary.json")))
                .getAsJsonObject();
        return switch (part) {
            case "files" -> List.of(result.toFile().list());
            case "members" -> members("", summary).toList();
            case "results" ->
                summary.getAsJsonObject("results").entrySet().stream()
                        .map(entry -> entry.getKey() + ":"
                                + entry.getValue()
                                        .getAsJsonObject()
                                        .get("unit")
                                        .getAsString()
                                        .replace(' ', '_'))
                        .toList();
            case "maps.fits" -> FitsDoubles.read(result.resolve(part)).keySet();
            default -> List.of(Files.readAllLines(result.resolve(part)).get(0).split(",", -1));
        };
    }

    /** The dotted name of every member, such as {@code grid.region.x}. An array adds nothing to a name. */
    private static Stream<String> members(String prefix, JsonElement element) {
        if (element.isJsonArray()) {
            return element.getAsJsonArray().asList().stream().flatMap(item -> members(prefix, item));
        }
        if (!element.isJsonObject()) {
            return Stream.empty();
        }
        return element.getAsJsonObject().entrySet().stream()
                .flatMap(member -> Stream.concat(
                        Stream.of(prefix + member.getKey()),
                        members(prefix + member.getKey() + ".", member.getValue())));
    }
}
