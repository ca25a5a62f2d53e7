package org.flatcorr.plugin.dialog;

import ij.Prefs;
import ij.WindowManager;
import ij.io.OpenDialog;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.EventQueue;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.GridLayout;
import java.awt.RenderingHints;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JFileChooser;
import javax.swing.JPanel;
import javax.swing.JPopupMenu;
import javax.swing.JTextField;
import org.flatcorr.io.read.frame.ForeignOpener;
import org.flatcorr.option.Option;
import org.flatcorr.option.Syntax;

/**
 * The control for one option in a dialog.
 *
 * @param component the control with any buttons beside it
 * @param input the part that takes the cursor
 */
record OptionEditor(JComponent component, JComponent input, Supplier<String> text, Consumer<String> setter) {
    private static final String AUTOMATIC = "automatic";
    private static final String LAST_FOLDER = "flatcorr.last_folder";

    /** An empty control, which calls {@code changed} whenever its text changes. */
    static OptionEditor of(Option<?> option, Action<?> action, Runnable changed) {
        String label = action.labelOf(option);
        if (option.isFlag()) {
            JCheckBox box = explained(new JCheckBox(label), option);
            box.addItemListener(event -> changed.run());
            return new OptionEditor(
                    box,
                    box,
                    () -> Boolean.toString(box.isSelected()),
                    text -> box.setSelected(Boolean.parseBoolean(text)));
        }
        if (!option.syntax().choices().isEmpty() && !option.repeats()) {
            return choice(option, changed);
        }
        JTextField field = explained(new HintedField(hint(option)), option);
        // A path shares its row with buttons, and takes whatever room they leave.
        field.setColumns(Arguments.isPath(option) ? 5 : 16);
        // Every edit can be undone, so this hears of them all. The text is still locked at that time.
        field.getDocument().addUndoableEditListener(event -> EventQueue.invokeLater(changed));
        return new OptionEditor(
                Arguments.isPath(option) ? withButtons(field, option, action) : field,
                field,
                () -> Arguments.exists(field.getText())
                        ? field.getText()
                        : field.getText().strip(),
                field::setText);
    }

    /** Gives a component the option's help and macro key as its tooltip. */
    static <C extends JComponent> C explained(C component, Option<?> option) {
        component.setToolTipText(paragraph(option.help() + " Macro key: " + option.key() + ".", 280));
        return component;
    }

    /** Plain text as a Swing label that wraps. */
    static String paragraph(String text, int width) {
        // Swing breaks no word, and a long path would be cut off.
        String breakable = text.replaceAll("(\\S{45})(?=\\S{10})", "$1\n");
        return "<html><div style='width:" + width + "px'>" + HelpWindow.escape(breakable) + "</div></html>";
    }

    private static String hint(Option<?> option) {
        if (option.takesRamps()) {
            return "folder, files or pattern";
        }
        if (Arguments.isPath(option)) {
            return isFolder(option) ? "folder" : "file";
        }
        String label = option.syntax().label();
        if (option.fallback().isPresent()) {
            return "";
        }
        return option.help().contains("Default:") ? AUTOMATIC + (label.length() > 1 ? ", or " + label : "") : label;
    }

    private static OptionEditor choice(Option<?> option, Runnable changed) {
        List<String> values = new ArrayList<>(option.fallback().isEmpty() ? List.of("") : List.of());
        values.addAll(option.syntax().choices());
        JComboBox<String> box = explained(new JComboBox<>(), option);
        values.forEach(value ->
                box.addItem(value.isEmpty() ? AUTOMATIC : OptionWords.of(option).choice(value)));
        box.addActionListener(event -> changed.run());
        return new OptionEditor(
                box,
                box,
                () -> values.get(box.getSelectedIndex()),
                text -> box.setSelectedIndex(
                        Math.max(0, values.indexOf(text.strip().toLowerCase(Locale.ROOT)))));
    }

    private static boolean isFolder(Option<?> option) {
        return option.syntax().target() == Syntax.Target.FOLDER;
    }

    private static JComponent withButtons(JTextField field, Option<?> option, Action<?> action) {
        JPanel buttons = new JPanel(new GridLayout(1, 0, 4, 0));
        JButton browse = new JButton("Browse...");
        browse.addActionListener(event -> browse(field, option, action.labelOf(option)));
        buttons.add(browse);
        if (option.takesRamps() && action.analysesImages() && WindowManager.getImageCount() > 0) {
            JButton images = new JButton("Image");
            images.setToolTipText("Adds an open image to the list.");
            images.addActionListener(event -> imageMenu(field).show(images, 0, images.getHeight()));
            buttons.add(images);
        }
        if (option.takesResult()) {
            EarlierResult.last().ifPresent(folder -> {
                JButton last = new JButton("Last");
                last.setToolTipText(paragraph("The last characterization: " + folder, 280));
                last.addActionListener(event -> field.setText(folder));
                buttons.add(last);
            });
        }
        JPanel row = new JPanel(new BorderLayout(4, 0));
        row.add(field);
        row.add(buttons, BorderLayout.EAST);
        return row;
    }

    private static void browse(JTextField field, Option<?> option, String label) {
        JFileChooser chooser = new JFileChooser(startFolder(field.getText()).orElse(null));
        chooser.setDialogTitle(label);
        chooser.setMultiSelectionEnabled(option.repeats());
        if (isFolder(option)) {
            chooser.setFileSelectionMode(JFileChooser.DIRECTORIES_ONLY);
        } else if (option.repeats()) {
            chooser.setFileSelectionMode(JFileChooser.FILES_AND_DIRECTORIES);
        }
        if (chooser.showDialog(field, "Choose") == JFileChooser.APPROVE_OPTION) {
            File[] files = option.repeats() ? chooser.getSelectedFiles() : new File[] {chooser.getSelectedFile()};
            field.setText(Arrays.stream(files).map(File::getPath).collect(Collectors.joining(Arguments.SEPARATOR)));
            Stream.of(files).findFirst().ifPresent(OptionEditor::rememberChoice);
        }
    }

    static void rememberChoice(File chosen) {
        Optional.ofNullable(chosen.getAbsoluteFile().getParent()).ifPresent(folder -> Prefs.set(LAST_FOLDER, folder));
    }

    /** The folder around what a field names, else around the last choice in any field, else ImageJ's last. */
    static Optional<File> startFolder(String text) {
        return Stream.of(
                        new File(text.split(Arguments.SEPARATOR, 2)[0].strip()).getParent(),
                        Prefs.get(LAST_FOLDER, null),
                        OpenDialog.getDefaultDirectory())
                .filter(Objects::nonNull)
                .map(File::new)
                .filter(File::isDirectory)
                .findFirst();
    }

    private static JPopupMenu imageMenu(JTextField field) {
        JPopupMenu menu = new JPopupMenu();
        for (String title : WindowManager.getImageTitles()) {
            String name = ForeignOpener.IMAGE_PREFIX + title;
            menu.add(name).addActionListener(event -> {
                boolean adds = field.getText().startsWith(ForeignOpener.IMAGE_PREFIX);
                field.setText(adds ? field.getText() + Arguments.SEPARATOR + name : name);
            });
        }
        return menu;
    }

    /** A text field that says, while it is empty, what it takes. */
    private static final class HintedField extends JTextField {
        private static final long serialVersionUID = 1L;
        private final String hint;

        HintedField(String hint) {
            this.hint = hint;
        }

        @Override
        protected void paintComponent(Graphics graphics) {
            super.paintComponent(graphics);
            if (getText().isEmpty() && graphics instanceof Graphics2D pen) {
                pen.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
                pen.setColor(Color.GRAY);
                pen.drawString(hint, getInsets().left + 2, getBaseline(getWidth(), getHeight()));
            }
        }
    }
}
