package org.flatcorr.simulate.text;

import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flatcorr.base.InputException;
import org.flatcorr.option.DecimalComma;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Setting;

/** Options from a file: lines of {@code name = value}, or the {@code truth.json} of an earlier simulation. */
public final class SettingsFile {
    private static final Pattern LINE = Pattern.compile("(?:--)?([\\w-]+)\\s*[=:]?\\s*(.*)");

    private SettingsFile() {}

    /** The file's values for {@code options}. A relative path in it starts from the file's folder. */
    public static OptionValues read(Path file, List<Option<?>> options) {
        List<String> lines = SettingsText.lines(file, "settings");
        String whole = String.join("\n", lines).strip();
        OptionValues values = OptionValues.NONE;
        try {
            for (Setting setting : whole.startsWith("{") ? fromJson(whole) : fromLines(lines)) {
                values = with(values, setting, options, file);
            }
        } catch (InputException e) {
            throw new InputException("In the settings file " + file + ": " + e.getMessage(), e);
        }
        return values;
    }

    private static OptionValues with(OptionValues values, Setting setting, List<Option<?>> options, Path file) {
        String key = setting.key().toLowerCase(Locale.ROOT).replace('-', '_');
        Option<?> option = options.stream()
                .filter(candidate -> candidate.key().equals(key))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "there is no setting " + setting.key() + ". 'flatcorr simulate --help' lists them."));
        if (values.has(option) && !option.repeats()) {
            throw new InputException(setting.key() + " is set twice. Remove one of the two.");
        }
        String text =
                option.isFlag() && setting.value().isEmpty() ? "true" : DecimalComma.read(option, setting.value(), ' ');
        List<String> texts = new ArrayList<>(values.texts(option));
        texts.add(
                option.parse(text) instanceof Path path
                        ? file.resolveSibling(path).toString()
                        : text);
        return values.withText(option, texts);
    }

    private static List<Setting> fromLines(List<String> lines) {
        List<Setting> settings = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            Matcher line = LINE.matcher(lines.get(i));
            if (line.matches()) {
                settings.add(new Setting(line.group(1), line.group(2).replaceFirst("^([\"'])(.*)\\1$", "$2")));
            } else if (!lines.get(i).isEmpty()) {
                throw new InputException("line " + (i + 1) + " is not of the form name = value.");
            }
        }
        if (settings.isEmpty()) {
            throw new InputException("it is empty. Give lines of the form name = value.");
        }
        return settings;
    }

    private static List<Setting> fromJson(String text) {
        try {
            JsonElement root = JsonParser.parseString(text);
            JsonElement holder = root.getAsJsonObject().has("settings")
                    ? root.getAsJsonObject().get("settings")
                    : root;
            List<Setting> settings = new ArrayList<>();
            for (Map.Entry<String, JsonElement> entry : holder.getAsJsonObject().entrySet()) {
                JsonElement value = entry.getValue();
                for (JsonElement one :
                        value.isJsonArray() ? value.getAsJsonArray().asList() : List.of(value)) {
                    settings.add(new Setting(entry.getKey(), one.getAsString()));
                }
            }
            return settings;
        } catch (JsonParseException | IllegalStateException | UnsupportedOperationException e) {
            throw new InputException("it is not the JSON of a truth.json. Give one, or lines of name = value.", e);
        }
    }
}
