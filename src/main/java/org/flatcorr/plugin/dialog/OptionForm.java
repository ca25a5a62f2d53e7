package org.flatcorr.plugin.dialog;

import java.awt.Color;
import java.awt.Font;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.Insets;
import java.awt.Rectangle;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.InputException;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;

/**
 * The fields of a dialog: the usual ones, and the others under headings. Only those that the chosen fit reads are in
 * view. Naming an earlier result fills in what the stage would take from it.
 */
final class OptionForm {
    static final Color RED = new Color(0xc62828);

    private record FormRow(JLabel label, OptionEditor editor) {}

    private final Action<?> action;
    private final Runnable reshaped;
    private final JPanel usual = new JPanel(new GridBagLayout());
    private final JPanel more = new JPanel(new GridBagLayout());
    private final Map<Option<?>, FormRow> rows = new LinkedHashMap<>();
    private final Map<JLabel, List<Option<?>>> headings = new LinkedHashMap<>();

    /** What the form itself put in each field. A field that holds anything else was typed in, and is left alone. */
    private final Map<Option<?>, String> filledIn = new HashMap<>();

    private String earlierFolder = "";
    private OptionValues inherited = OptionValues.NONE;
    private boolean filling;

    /**
     * A form that holds the action's defaults.
     *
     * @param reshaped called when fields have come into view or left it
     */
    OptionForm(Action<?> action, Runnable reshaped) {
        this.action = action;
        this.reshaped = reshaped;
        action.fields().forEach(field -> addRow(usual, field.option()));
        action.moreOptions().forEach((group, options) -> {
            JLabel heading = new JLabel(group);
            heading.setFont(
                    heading.getFont().deriveFont(Font.BOLD, heading.getFont().getSize2D() + 1));
            GridBagConstraints place = place(0, new Insets(12, 0, 3, 0));
            place.gridwidth = 2;
            more.add(heading, place);
            headings.put(heading, options);
            options.forEach(option -> addRow(more, option));
        });
        fill(() -> rows.keySet().forEach(option -> put(option, unanswered(option))));
    }

    JPanel usual() {
        return usual;
    }

    JPanel more() {
        return more;
    }

    boolean hasMore() {
        return !headings.isEmpty();
    }

    boolean isAmongMore(String key) {
        return headings.values().stream()
                .flatMap(List::stream)
                .anyMatch(option -> option.key().equals(key));
    }

    /** Shows answers of an earlier run, which give way to those of an earlier result. */
    void suggest(List<Argument> arguments) {
        fill(() -> rows.keySet()
                .forEach(option -> Arguments.textOf(arguments, option).ifPresent(text -> put(option, text))));
    }

    /** Shows {@link #answers} again. */
    void restore(List<Argument> arguments) {
        if (rows.containsKey(EarlierResult.OPTION)) {
            Arguments.textOf(arguments, EarlierResult.OPTION)
                    .ifPresent(folder -> fill(() -> put(EarlierResult.OPTION, folder)));
        }
        fill(() -> rows.forEach((option, row) -> Arguments.textOf(arguments, option)
                .map(text -> inherited.has(option) && text.equals(EarlierResult.DEFAULT) ? "" : text)
                .ifPresent(row.editor.setter())));
    }

    /** The fields in view that differ from what would be used without them. */
    List<Argument> answers() {
        update();
        List<Argument> arguments = new ArrayList<>();
        rows.forEach((option, row) -> {
            String text = text(option);
            if (row.editor.component().isVisible() && !text.equals(unanswered(option))) {
                if (!text.isEmpty() || (inherited.has(option) && option.equals(AnalysisOptions.NAME))) {
                    arguments.add(Argument.of(option.key(), text));
                } else if (inherited.has(option)) {
                    arguments.add(Argument.of(option.key(), EarlierResult.DEFAULT));
                }
            }
        });
        return arguments;
    }

    /** Marks a field, and brings it into view with the cursor in it. */
    void pointAt(Option<?> option) {
        Optional.ofNullable(rows.get(option)).ifPresent(row -> {
            JComponent input = row.editor.input();
            (option.isFlag() ? input : row.label).setForeground(RED);
            input.scrollRectToVisible(new Rectangle(0, -60, 1, input.getHeight() + 120));
            input.requestFocusInWindow();
        });
    }

    private void addRow(JPanel panel, Option<?> option) {
        OptionEditor editor = OptionEditor.of(option, action, this::update);
        editor.component().setName(option.key());
        JLabel label = OptionEditor.explained(new JLabel(option.isFlag() ? "" : action.labelOf(option)), option);
        label.setLabelFor(editor.input());
        boolean underHeading = panel.equals(more);
        if (underHeading) {
            Stream.of(label, editor.input())
                    .forEach(part -> part.setFont(part.getFont().deriveFont(Font.PLAIN)));
        }
        GridBagConstraints place = place(1, new Insets(3, 0, 3, 0));
        if (option.isFlag() && underHeading) {
            place.gridx = 0;
            place.gridwidth = 2;
            place.insets.left = 4;
        } else {
            panel.add(label, place(0, new Insets(3, underHeading ? 8 : 0, 3, 10)));
        }
        panel.add(editor.component(), place);
        rows.put(option, new FormRow(label, editor));
    }

    private GridBagConstraints place(int column, Insets insets) {
        GridBagConstraints place = new GridBagConstraints();
        place.fill = GridBagConstraints.HORIZONTAL;
        place.gridx = column;
        place.gridy = rows.size() + headings.size();
        place.weightx = column;
        place.insets = insets;
        return place;
    }

    /** The text of an option that is not given; empty where it is required or the program chooses. */
    private String unanswered(Option<?> option) {
        OptionValues values = inherited.overriddenBy(action.presets());
        return values.has(option)
                ? String.join(Arguments.SEPARATOR, values.texts(option))
                : option.fallbackText().orElse("");
    }

    private String text(Option<?> option) {
        return rows.get(option).editor.text().get();
    }

    private void put(Option<?> option, String text) {
        rows.get(option).editor.setter().accept(text);
        filledIn.put(option, text(option));
    }

    private void fill(Runnable changes) {
        filling = true;
        changes.run();
        filling = false;
        update();
    }

    private void update() {
        if (filling) {
            return;
        }
        if (rows.containsKey(EarlierResult.OPTION)
                && !text(EarlierResult.OPTION).equals(earlierFolder)) {
            earlierFolder = text(EarlierResult.OPTION);
            inherit();
        }
        OptionValues chosen = action.presets();
        for (Option<?> option : List.of(AnalysisOptions.FIT, AnalysisOptions.MODEL, AnalysisOptions.TESTS)) {
            chosen = rows.containsKey(option) ? chosen.withText(option, text(option)) : chosen;
        }
        boolean changed = false;
        for (Map.Entry<Option<?>, FormRow> entry : rows.entrySet()) {
            boolean read = action.reads(entry.getKey(), chosen);
            FormRow row = entry.getValue();
            changed |= read != row.label.isVisible();
            row.label.setVisible(read);
            row.editor.component().setVisible(read);
        }
        headings.forEach((heading, options) -> heading.setVisible(
                options.stream().anyMatch(option -> rows.get(option).label.isVisible())));
        if (changed) {
            reshaped.run();
        }
    }

    private void inherit() {
        OptionValues before = inherited;
        inherited = earlierValues();
        if (!inherited.has(ReadOptions.FLATS) && !before.has(ReadOptions.FLATS)) {
            return;
        }
        // The remembered result folder is emptied too, since it is most often the earlier stage's.
        fill(() -> rows.keySet().stream()
                .filter(option ->
                        !option.equals(EarlierResult.OPTION) && text(option).equals(filledIn.get(option)))
                .forEach(option -> put(option, unanswered(option))));
    }

    private OptionValues earlierValues() {
        try {
            return Arguments.exists(earlierFolder)
                    ? EarlierResult.read(Path.of(earlierFolder)).values()
                    : OptionValues.NONE;
        } catch (InputException e) {
            // It may be half typed. If not, the job refuses it with the reason.
            return OptionValues.NONE;
        }
    }
}
