package org.flatcorr.plugin;

import ij.Executer;
import ij.IJ;
import ij.ImageJ;
import ij.Menus;
import ij.plugin.frame.Recorder;
import java.awt.AWTEvent;
import java.awt.Component;
import java.awt.Container;
import java.awt.Dialog;
import java.awt.Toolkit;
import java.awt.event.WindowEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import javax.swing.JDialog;
import javax.swing.JTextField;

/**
 * The main class of {@link ImageJIT}'s process, which has ImageJ on its class path and FlatCorr only in {@code
 * plugins/}. Its arguments are pairs: a macro file and its argument, or a menu label and the {@code key=text|...} to type
 * into its dialog. It prints the Log after each.
 */
public final class MacroDriver {
    static final String NEXT = "#### ";

    /** The file, in the temporary folder, with what the recorder made of the last dialog. */
    static final String RECORDED = "recorded.ijm";

    private static final int DIALOG_OPENED = 70;

    private final AtomicReference<String> answers = new AtomicReference<>();

    private MacroDriver() {}

    public static void main(String[] steps) {
        try {
            new MacroDriver().run(steps);
            System.exit(0);
        } catch (IOException | RuntimeException e) {
            e.printStackTrace(System.out);
            System.exit(1);
        }
    }

    private void run(String[] steps) throws IOException {
        Toolkit.getDefaultToolkit().addAWTEventListener(this::onWindow, AWTEvent.WINDOW_EVENT_MASK);
        new ImageJ(ImageJ.EMBEDDED).exitWhenQuitting(true);
        for (Object label : Menus.getCommands().keySet()) {
            if (Menus.getCommands().get(label).toString().startsWith("org.flatcorr.")) {
                System.out.println(label);
            }
        }
        for (int i = 0; i < steps.length; i += 2) {
            IJ.log("\\Clear");
            if (steps[i].endsWith(".ijm")) {
                IJ.runMacroFile(steps[i], steps[i + 1]);
            } else {
                record(steps[i], steps[i + 1]);
            }
            System.out.println(NEXT + steps[i] + "\n" + IJ.getLog());
        }
    }

    private void record(String label, String typed) throws IOException {
        Recorder recorder = new Recorder();
        answers.set(typed);
        new Executer(label).run();
        Files.writeString(Path.of(System.getProperty("java.io.tmpdir"), RECORDED), recorder.getText());
        recorder.close();
    }

    /** Answers the dialog that is expected. Any other would wait for ever. */
    private void onWindow(AWTEvent event) {
        if (event.getID() != WindowEvent.WINDOW_OPENED || !(event.getSource() instanceof Dialog dialog)) {
            return;
        }
        String typed = answers.getAndSet(null);
        if (typed != null && dialog instanceof JDialog ours) {
            for (String answer : typed.split("\\|", -1)) {
                String[] keyAndText = answer.split("=", 2);
                within(ours)
                        .filter(editor -> keyAndText[0].equals(editor.getName()))
                        .flatMap(MacroDriver::within)
                        .filter(JTextField.class::isInstance)
                        .forEach(field -> ((JTextField) field).setText(keyAndText[1]));
            }
            ours.getRootPane().getDefaultButton().doClick();
        } else {
            System.out.println("A dialog opened: " + dialog.getTitle() + "\n" + IJ.getLog());
            Runtime.getRuntime().halt(DIALOG_OPENED);
        }
    }

    private static Stream<Component> within(Component root) {
        Component[] children = root instanceof Container container ? container.getComponents() : new Component[0];
        return Stream.concat(Stream.of(root), Stream.of(children).flatMap(MacroDriver::within));
    }
}
