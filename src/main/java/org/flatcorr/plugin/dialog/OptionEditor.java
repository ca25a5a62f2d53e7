package org.flatcorr.plugin.dialog;

import ij.WindowManager;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.GridLayout;
import java.awt.RenderingHints;
import java.io.File;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JFileChooser;
import javax.swing.JPanel;
import javax.swing.JPopupMenu;
import javax.swing.JTextField;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.io.read.frame.ForeignOpener;
import org.flatcorr.option.Option;
import org.flatcorr.option.Syntax;

/** The control for one option in a dialog, and a way to read its text. */
record OptionEditor(JComponent component, Supplier<String> text) {
    private static final String AUTOMATIC = "automatic";

    static OptionEditor of(Option<?> option, String label, String initial) {
        if (option.isFlag()) {
            JCheckBox box = new JCheckBox(label, Boolean.parseBoolean(initial));
            return new OptionEditor(explained(box, option), () -> Boolean.toString(box.isSelected()));
        }
        if (!option.syntax().choices().isEmpty() && !option.repeats()) {
            return choice(option, initial);
        }
        JTextField field = explained(new HintedField(initial, hint(option)), option);
        return new OptionEditor(
                Arguments.isPath(option) ? withButtons(field, option) : field,
                () -> Arguments.exists(field.getText())
                        ? field.getText()
                        : field.getText().strip());
    }

    /** Gives a component the option's help and macro key as its tooltip. */
    static <C extends JComponent> C explained(C component, Option<?> option) {
        component.setToolTipText(paragraph(option.help() + " Macro key: " + option.key() + ".", 280));
        return component;
    }

    /** Plain text as a Swing label that wraps. */
    static String paragraph(String text, int width) {
        return "<html><div style='width:" + width + "px'>"
                + text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;") + "</div></html>";
    }

    private static String hint(Option<?> option) {
        if (takesRamps(option)) {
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

    private static OptionEditor choice(Option<?> option, String initial) {
        JComboBox<String> box = new JComboBox<>();
        if (option.fallback().isEmpty()) {
            box.addItem(AUTOMATIC);
        }
        option.syntax().choices().forEach(box::addItem);
        box.setSelectedItem(initial);
        return new OptionEditor(explained(box, option), () -> {
            String chosen = box.getItemAt(box.getSelectedIndex());
            return option.syntax().choices().contains(chosen) ? chosen : "";
        });
    }

    private static boolean isFolder(Option<?> option) {
        return option.syntax().target() == Syntax.Target.FOLDER;
    }

    private static boolean takesRamps(Option<?> option) {
        return option.equals(ReadOptions.FLATS) || option.equals(ReadOptions.DARKS);
    }

    private static JComponent withButtons(JTextField field, Option<?> option) {
        JPanel buttons = new JPanel(new GridLayout(1, 0, 4, 0));
        JButton browse = new JButton("Browse...");
        browse.addActionListener(event -> browse(field, option));
        buttons.add(browse);
        if (takesRamps(option) && WindowManager.getImageCount() > 0) {
            JButton images = new JButton("Image");
            images.setToolTipText("Adds an open image to the list.");
            images.addActionListener(event -> imageMenu(field).show(images, 0, images.getHeight()));
            buttons.add(images);
        }
        JPanel row = new JPanel(new BorderLayout(4, 0));
        row.add(field);
        row.add(buttons, BorderLayout.EAST);
        return row;
    }

    private static void browse(JTextField field, Option<?> option) {
        JFileChooser chooser = new JFileChooser();
        chooser.setDialogTitle(option.help());
        chooser.setMultiSelectionEnabled(option.repeats());
        if (isFolder(option)) {
            chooser.setFileSelectionMode(JFileChooser.DIRECTORIES_ONLY);
        } else if (option.repeats()) {
            chooser.setFileSelectionMode(JFileChooser.FILES_AND_DIRECTORIES);
        }
        String first = field.getText().split(Arguments.SEPARATOR, 2)[0];
        if (!first.isBlank()) {
            chooser.setCurrentDirectory(new File(first).getAbsoluteFile().getParentFile());
        }
        if (chooser.showDialog(field, "Choose") == JFileChooser.APPROVE_OPTION) {
            File[] files = option.repeats() ? chooser.getSelectedFiles() : new File[] {chooser.getSelectedFile()};
            field.setText(Arrays.stream(files).map(File::getPath).collect(Collectors.joining(Arguments.SEPARATOR)));
        }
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

        HintedField(String text, String hint) {
            super(text, 16);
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
