package org.flatcorr.plugin.dialog;

import ij.IJ;
import ij.Prefs;
import ij.gui.GUI;
import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.FlowLayout;
import java.awt.Font;
import java.awt.Rectangle;
import java.awt.event.KeyEvent;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JLabel;
import javax.swing.JOptionPane;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.KeyStroke;
import javax.swing.ScrollPaneConstants;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.option.Option;
import org.flatcorr.plugin.dialog.Action.Field;

/** The dialog of an {@link Action}, in every host. It is Swing's, because ImageJ's own dialogs have no tooltips. */
public final class OptionsDialog {
    private static final int TEXT_WIDTH = 420;

    /** About what the dialog takes without "More options". Swing's px in a label are 1.3 pixels. */
    private static final int USUAL_WIDTH = 640;

    /** With the dialog's frame, this fits a screen 768 pixels high. */
    private static final int MORE_HEIGHT = 600;

    private final Action<?> action;
    private final JDialog dialog;
    private final JScrollPane more = new JScrollPane();
    private final JButton toggle = new JButton();
    private final OptionForm form;
    private Optional<List<Argument>> answers = Optional.empty();

    private OptionsDialog(Action<?> action) {
        this.action = action;
        this.dialog = new JDialog(IJ.getInstance(), "FlatCorr: " + action.title(), true);
        this.form = new OptionForm(action, () -> {
            if (dialog.isVisible()) {
                fit();
            }
        });
    }

    /** The options that differ from the defaults; nothing if the user cancels. It starts from the last answers. */
    public static Optional<List<Argument>> ask(Action<?> action) {
        List<Argument> last = remembered(action)
                .map(field -> Argument.of(
                        field.option().key(), Prefs.get(preference(action, field.option()), field.suggestion())))
                .filter(argument -> !argument.text().orElseThrow().isEmpty())
                .toList();
        return ask(action, dialog -> {
            dialog.form.suggest(last);
            return dialog.show(false, Optional.empty());
        });
    }

    /** As {@link #ask}, starting from answers that were refused, and saying why. */
    public static Optional<List<Argument>> askAgain(Action<?> action, List<Argument> earlier, Complaint complaint) {
        return ask(action, dialog -> {
            dialog.form.restore(earlier);
            boolean withMore = Stream.concat(
                            earlier.stream().map(Argument::key), complaint.field().map(Option::key).stream())
                    .anyMatch(dialog.form::isAmongMore);
            return dialog.show(withMore, Optional.of(complaint));
        });
    }

    /**
     * Asks what a selection that is no rectangle stands for; nothing if the user cancels.
     *
     * @param selection its description, such as "the oval selection on flat.tif"
     */
    public static Optional<Argument> offerMask(Action<?> action, String selection) {
        List<String> values = Action.SELECTION.syntax().choices();
        Object[] buttons = Stream.concat(
                        values.stream().map(OptionWords.of(Action.SELECTION)::choice), Stream.of("Cancel"))
                .toArray();
        int chosen = onEventThread(() -> JOptionPane.showOptionDialog(
                null,
                OptionEditor.paragraph("Use " + selection + " as a mask?", TEXT_WIDTH),
                "FlatCorr: " + action.title(),
                JOptionPane.DEFAULT_OPTION,
                JOptionPane.QUESTION_MESSAGE,
                null,
                buttons,
                null));
        return chosen < 0 || chosen >= values.size()
                ? Optional.empty()
                : Optional.of(Argument.of(Action.SELECTION.key(), values.get(chosen)));
    }

    private static Optional<List<Argument>> ask(
            Action<?> action, Function<OptionsDialog, Optional<List<Argument>>> showing) {
        Optional<List<Argument>> answers = onEventThread(() -> showing.apply(new OptionsDialog(action)));
        // The answers that go with an earlier result make no sense without it.
        answers.filter(given -> !action.options().contains(EarlierResult.OPTION)
                        || Arguments.textOf(given, EarlierResult.OPTION).isEmpty())
                .ifPresent(given -> remembered(action)
                        .map(Field::option)
                        .forEach(option -> Prefs.set(
                                preference(action, option),
                                Arguments.textOf(given, option).orElse(""))));
        return answers;
    }

    private static <T> T onEventThread(Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, EventQueue::invokeLater).join();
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

    private Optional<List<Argument>> show(boolean withMore, Optional<Complaint> complaint) {
        JPanel top = new JPanel(new BorderLayout(0, 10));
        JLabel summary = new JLabel(OptionEditor.paragraph(action.job().summary(), TEXT_WIDTH));
        summary.setFont(summary.getFont().deriveFont(Font.PLAIN));
        top.add(summary, BorderLayout.NORTH);
        top.add(form.usual());
        complaint.ifPresent(why -> {
            JLabel text = new JLabel(OptionEditor.paragraph(why.text(), TEXT_WIDTH));
            text.setName("complaint");
            text.setForeground(OptionForm.RED);
            top.add(text, BorderLayout.SOUTH);
            dialog.addWindowFocusListener(new WindowAdapter() {
                @Override
                public void windowGainedFocus(WindowEvent event) {
                    dialog.removeWindowFocusListener(this);
                    why.field().ifPresent(form::pointAt);
                }
            });
        });
        JPanel left = new JPanel(new BorderLayout(0, 12));
        left.add(top, BorderLayout.NORTH);
        left.add(buttons(), BorderLayout.SOUTH);

        JPanel others = new JPanel(new BorderLayout());
        others.setBorder(BorderFactory.createEmptyBorder(0, 10, 8, 10));
        others.add(form.more(), BorderLayout.NORTH);
        more.setViewportView(others);
        more.setVerticalScrollBarPolicy(ScrollPaneConstants.VERTICAL_SCROLLBAR_ALWAYS);
        more.getVerticalScrollBar().setUnitIncrement(16);

        JPanel content = new JPanel(new BorderLayout(14, 0));
        content.setBorder(BorderFactory.createEmptyBorder(12, 14, 12, 14));
        content.add(left);
        content.add(more, BorderLayout.EAST);
        dialog.setContentPane(content);
        dialog.setDefaultCloseOperation(JDialog.DISPOSE_ON_CLOSE);
        showMore(withMore);
        dialog.setLocationRelativeTo(null);
        dialog.setVisible(true);
        return answers;
    }

    private void showMore(boolean shown) {
        more.setVisible(shown);
        toggle.setText(shown ? "Fewer options" : "More options");
        fit();
    }

    /** Gives the dialog the size of what is in view, and keeps all of it on the screen. */
    private void fit() {
        Rectangle screen = GUI.getMaxWindowBounds(dialog);
        more.setPreferredSize(null);
        Dimension wanted = more.getPreferredSize();
        more.setPreferredSize(new Dimension(
                Math.min(wanted.width, screen.width - USUAL_WIDTH),
                Math.min(wanted.height, Math.min(MORE_HEIGHT, screen.height - 100))));
        dialog.pack();
        dialog.setLocation(
                Math.max(screen.x, Math.min(dialog.getX(), screen.x + screen.width - dialog.getWidth())),
                Math.max(screen.y, Math.min(dialog.getY(), screen.y + screen.height - dialog.getHeight())));
    }

    private JPanel buttons() {
        toggle.setVisible(form.hasMore());
        toggle.addActionListener(event -> showMore(!more.isVisible()));
        JButton help = new JButton("Help");
        help.addActionListener(event -> HelpWindow.show(dialog, action.title(), HelpWindow.page(action)));
        JButton cancel = new JButton("Cancel");
        cancel.addActionListener(event -> dialog.dispose());
        JButton ok = new JButton("OK");
        ok.addActionListener(event -> {
            answers = Optional.of(form.answers());
            dialog.dispose();
        });
        ok.setPreferredSize(cancel.getPreferredSize());
        dialog.getRootPane().setDefaultButton(ok);
        dialog.getRootPane()
                .registerKeyboardAction(
                        event -> dialog.dispose(),
                        KeyStroke.getKeyStroke(KeyEvent.VK_ESCAPE, 0),
                        JComponent.WHEN_IN_FOCUSED_WINDOW);
        JPanel right = new JPanel(new FlowLayout(FlowLayout.RIGHT, 4, 0));
        Stream.of(ok, cancel, help).forEach(right::add);
        JPanel row = new JPanel(new BorderLayout());
        row.add(toggle, BorderLayout.WEST);
        row.add(right, BorderLayout.EAST);
        return row;
    }
}
