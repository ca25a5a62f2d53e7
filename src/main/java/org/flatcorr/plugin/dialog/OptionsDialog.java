package org.flatcorr.plugin.dialog;

import ij.IJ;
import ij.Prefs;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.FlowLayout;
import java.awt.Font;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.Insets;
import java.awt.event.KeyEvent;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.KeyStroke;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.option.Option;
import org.flatcorr.plugin.dialog.Action.Field;

/** The dialog of an {@link Action}, in every host. It is Swing's, because ImageJ's own dialogs have no tooltips. */
public final class OptionsDialog {
    private static final int TEXT_WIDTH = 420;

    private final Action<?> action;
    private final JDialog dialog;
    private final JLabel complaint = new JLabel();
    private final Map<Option<?>, OptionEditor> editors = new LinkedHashMap<>();
    private Optional<List<Argument>> answers = Optional.empty();

    private OptionsDialog(Action<?> action) {
        this.action = action;
        this.dialog = new JDialog(IJ.getInstance(), "FlatCorr: " + action.title(), true);
    }

    /** The options that differ from the defaults; nothing if the user cancels. It starts from the last answers. */
    public static Optional<List<Argument>> ask(Action<?> action) {
        List<Argument> last = remembered(action)
                .map(field -> Argument.of(
                        field.option().key(), Prefs.get(preference(action, field.option()), field.suggestion())))
                .filter(argument -> !argument.text().orElseThrow().isEmpty())
                .toList();
        return askAgain(action, last, "");
    }

    /** As {@link #ask}, starting from answers that were refused, and saying why. */
    public static Optional<List<Argument>> askAgain(Action<?> action, List<Argument> earlier, String reason) {
        Optional<List<Argument>> answers = CompletableFuture.supplyAsync(
                        () -> new OptionsDialog(action).show(earlier, reason), EventQueue::invokeLater)
                .join();
        answers.ifPresent(given -> remembered(action)
                .map(Field::option)
                .forEach(option -> Prefs.set(
                        preference(action, option), textOf(given, option).orElse(""))));
        return answers;
    }

    /** Only what is in plain view is remembered, and never the consent to overwrite. */
    private static Stream<Field> remembered(Action<?> action) {
        return action.fields().stream().filter(field -> !field.option().equals(OutputOptions.OVERWRITE));
    }

    /** The commands of one job share their paths, and nothing else. */
    private static String preference(Action<?> action, Option<?> option) {
        String owner = Arguments.isPath(option) ? action.job().name() : action.title();
        return "flatcorr." + owner.replaceAll("\\W", "_") + "." + option.key();
    }

    private static Optional<String> textOf(List<Argument> arguments, Option<?> option) {
        return arguments.stream()
                .filter(argument -> argument.key().equals(option.key()))
                .findFirst()
                .flatMap(Argument::text);
    }

    private Optional<List<Argument>> show(List<Argument> earlier, String reason) {
        JPanel top = new JPanel(new BorderLayout(0, 10));
        JLabel summary = new JLabel(OptionEditor.paragraph(action.job().summary(), TEXT_WIDTH));
        summary.setFont(summary.getFont().deriveFont(Font.PLAIN));
        top.add(summary, BorderLayout.NORTH);
        top.add(form(action.fields(), earlier));

        List<Field> others = action.job().options().stream()
                .filter(option -> !editors.containsKey(option))
                .map(option -> new Field(option, option.key()))
                .toList();
        JPanel otherForm = form(others, earlier);
        otherForm.setBorder(BorderFactory.createEmptyBorder(4, 8, 4, 8));
        JScrollPane more = new JScrollPane(otherForm);
        more.setPreferredSize(new Dimension(0, Math.min(240, otherForm.getPreferredSize().height + 6)));
        more.getVerticalScrollBar().setUnitIncrement(16);
        more.setVisible(others.stream()
                .anyMatch(field -> textOf(earlier, field.option()).isPresent()));

        JPanel bottom = new JPanel(new BorderLayout(0, 8));
        complaint.setForeground(new Color(0xc62828));
        bottom.add(complaint, BorderLayout.NORTH);
        bottom.add(buttons(more, !others.isEmpty()));

        JPanel content = new JPanel(new BorderLayout(0, 10));
        content.setBorder(BorderFactory.createEmptyBorder(12, 14, 12, 14));
        content.add(top, BorderLayout.NORTH);
        content.add(more);
        content.add(bottom, BorderLayout.SOUTH);
        dialog.setContentPane(content);
        dialog.setDefaultCloseOperation(JDialog.DISPOSE_ON_CLOSE);
        complain(reason);
        dialog.setLocationRelativeTo(null);
        dialog.setVisible(true);
        return answers;
    }

    private JPanel form(List<Field> fields, List<Argument> earlier) {
        JPanel form = new JPanel(new GridBagLayout());
        GridBagConstraints place = new GridBagConstraints();
        place.fill = GridBagConstraints.HORIZONTAL;
        place.gridy = 0;
        for (Field field : fields) {
            Option<?> option = field.option();
            OptionEditor editor = OptionEditor.of(
                    option, field.label(), textOf(earlier, option).orElse(action.defaultText(option)));
            editors.put(option, editor);
            editor.component().setName(option.key());
            JLabel label = OptionEditor.explained(new JLabel(option.isFlag() ? "" : field.label()), option);
            label.setLabelFor(editor.component());
            place.weightx = 0;
            place.insets = new Insets(3, 0, 3, 10);
            form.add(label, place);
            place.weightx = 1;
            place.insets = new Insets(3, 0, 3, 0);
            form.add(editor.component(), place);
            place.gridy++;
        }
        return form;
    }

    private JPanel buttons(JComponent more, boolean hasMore) {
        JButton toggle = new JButton("More options");
        toggle.setVisible(hasMore && !more.isVisible());
        toggle.addActionListener(event -> {
            more.setVisible(true);
            toggle.setVisible(false);
            dialog.pack();
        });
        JButton cancel = new JButton("Cancel");
        cancel.addActionListener(event -> dialog.dispose());
        JButton ok = new JButton("OK");
        ok.addActionListener(event -> accept());
        ok.setPreferredSize(cancel.getPreferredSize());
        dialog.getRootPane().setDefaultButton(ok);
        dialog.getRootPane()
                .registerKeyboardAction(
                        event -> dialog.dispose(),
                        KeyStroke.getKeyStroke(KeyEvent.VK_ESCAPE, 0),
                        JComponent.WHEN_IN_FOCUSED_WINDOW);
        JPanel right = new JPanel(new FlowLayout(FlowLayout.RIGHT, 4, 0));
        right.add(ok);
        right.add(cancel);
        JPanel row = new JPanel(new BorderLayout());
        row.add(toggle, BorderLayout.WEST);
        row.add(right, BorderLayout.EAST);
        return row;
    }

    private void accept() {
        List<Argument> arguments = new ArrayList<>();
        editors.forEach((option, editor) -> {
            String text = editor.text().get();
            if (!text.isEmpty() && !text.equals(action.defaultText(option))) {
                arguments.add(Argument.of(option.key(), text));
            }
        });
        answers = Optional.of(arguments);
        dialog.dispose();
    }

    private void complain(String reason) {
        complaint.setText(OptionEditor.paragraph(reason, TEXT_WIDTH));
        complaint.setVisible(!reason.isEmpty());
        dialog.pack();
    }
}
