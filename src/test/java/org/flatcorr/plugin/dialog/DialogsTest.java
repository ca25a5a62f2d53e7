package org.flatcorr.plugin.dialog;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.Component;
import java.awt.Container;
import java.awt.EventQueue;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JLabel;
import javax.swing.JTextField;
import org.flatcorr.Shell;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.InputException;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.job.lab.DiffusionJob;
import org.flatcorr.job.lab.LinearityJob;
import org.flatcorr.job.lab.NoiseJob;
import org.flatcorr.job.lab.SinglePixelResetJob;
import org.flatcorr.measure.tile.MaskOptions;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;
import org.flatcorr.plugin.dialog.Action.Field;
import org.flatcorr.plugin.run.ResultActions;
import org.flatcorr.plugin.run.StageJob;
import org.flatcorr.plugin.view.ResultWindows;
import org.flatcorr.result.Fit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A dialog's fields and words, which need no screen. */
class DialogsTest {
    private static final Action<?> STAGE = ResultActions.writing(
            "Stage...",
            new StageJob("A stage."),
            OptionValues.NONE,
            ResultWindows.Stage.ALL,
            List.of(new Field(ReadOptions.FLATS), new Field(AnalysisOptions.FIT)));

    private static void withForm(Consumer<OptionForm> check) throws Exception {
        EventQueue.invokeAndWait(() -> check.accept(new OptionForm(STAGE, () -> {})));
    }

    private static List<String> inView(OptionForm form) {
        return Stream.of(form.more().getComponents())
                .filter(Component::isVisible)
                .map(part -> part instanceof JLabel label
                        ? label.getText()
                        : part instanceof JCheckBox box ? box.getText() : "")
                .toList();
    }

    private static <C> C control(OptionForm form, String key, Class<C> type) {
        return Stream.of(form.usual(), form.more())
                .flatMap(panel -> Stream.of(panel.getComponents()))
                .filter(part -> key.equals(part.getName()))
                .map(part -> type.isInstance(part) ? part : ((Container) part).getComponent(0))
                .map(type::cast)
                .findFirst()
                .orElseThrow();
    }

    @Test
    void onlyWhatTheChosenFitReadsIsShownAndAnswered() throws Exception {
        withForm(form -> {
            assertTrue(inView(form).containsAll(List.of("Region and masks", "Values to hold fixed")));
            assertFalse(inView(form).contains("Short interval (frames)"));
            control(form, "fix", JTextField.class).setText("sum_a=0");
            assertEquals("fix=[sum_a=0]", MacroOptions.print(form.answers()));

            control(form, "fit", JComboBox.class).setSelectedItem("The paper's advanced");
            assertTrue(inView(form).containsAll(List.of("Short interval (frames)", "Model")));
            assertFalse(inView(form).contains("Values to hold fixed"));
            assertFalse(inView(form).contains("Frames of Method 3"));
            assertEquals("fit=advanced", MacroOptions.print(form.answers()));

            control(form, "tests", JCheckBox.class).setSelected(true);
            control(form, "fit", JComboBox.class).setSelectedItem("The paper's basic");
            assertTrue(inView(form).contains("Frames of Method 3"));
            assertFalse(inView(form).contains("Model"));
        });
    }

    @Test
    void anEarlierResultFillsTheFormAndOnlyChangesAreAnswered(@TempDir Path folder) throws Exception {
        Path result = folder.resolve("result");
        Shell.ok("simulate", "--out", folder, "--size", 72, "--frames", 8, "--darks", 2);
        Shell.ok(
                "characterize",
                "--flats",
                folder.resolve("flats"),
                "--darks",
                folder.resolve("darks"),
                "--out",
                result,
                "--fit",
                "basic",
                "--grid",
                "2x1",
                "--spread",
                0.2);
        withForm(form -> {
            form.suggest(List.of(Argument.of("flats", "/of/another/day")));
            control(form, "name", JTextField.class).setText("typed");
            control(form, "result", JTextField.class).setText(result.toString());
            assertEquals("result=[" + result + "] name=typed", MacroOptions.print(form.answers()));
            assertTrue(control(form, "flats", JTextField.class).getText().endsWith("flat_003.fits"));

            control(form, "grid", JTextField.class).setText("");
            control(form, "spread", JTextField.class).setText("0.1");
            List<Argument> answers = form.answers();
            OptionValues values = EarlierResult.resolve(STAGE, answers);
            assertFalse(values.has(AnalysisOptions.GRID));
            assertEquals(0.1, values.get(MaskOptions.SPREAD));
            assertEquals(Fit.BASIC, values.get(AnalysisOptions.FIT));

            OptionForm again = new OptionForm(STAGE, () -> {});
            again.restore(answers);
            assertEquals(answers, again.answers());
        });
    }

    @Test
    void everyOptionOfAMeasurementHasWordsAndAnUnknownOneGetsSome() {
        assertEquals(
                List.of(),
                Stream.of(
                                new StageJob(""),
                                new DiffusionJob(),
                                new SinglePixelResetJob(),
                                new NoiseJob(),
                                new LinearityJob())
                        .flatMap(job -> job.options().stream())
                        .filter(option -> !OptionWords.listed().contains(option))
                        .toList());
        Option<Integer> unknown = Option.of("reset-period", Syntax.integer(1, 9), "Its help.");
        assertEquals("Reset period", OptionWords.of(unknown).label());
        assertEquals(
                List.of("Measurement", "Region and masks"),
                List.copyOf(OptionWords.grouped(List.of(AnalysisOptions.ROI, unknown))
                        .keySet()));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "Option reset-frame is \"--fit x\". | Option reset_frame is \"--fit x\". | “Frame of the reset” is \"--fit x\".",
                "Use --fit ramp without --tests. | Use fit=ramp without option tests. | Use “Fit” = Whole ramp without “Add the three tests”.",
                "Lost. --bad-pixels can mask. | Lost. Option bad_pixels can mask. | Lost. “Bad-pixel mask” can mask.",
                "End --range early (--groups 4,0). | End option range early (groups=4,0). | End “First and last frame of the fit” early (“Reads averaged and dropped” = 4,0).",
                "Give --header A=1 B=2, then. | Give header=[A=1;B=2], then. | Give “Header keywords” = A=1;B=2, then.",
                "/my --grid x/a--fit: option that | /my --grid x/a--fit: option that | /my --grid x/a--fit: option that"
            })
    void aMessageIsSpeltAsTheUserGaveItsOptions(String shell, String macro, String dialog) {
        Spelling spelling = new Spelling(STAGE, List.of(Argument.of("flats", "/a;/my --grid x")));
        assertEquals(macro, spelling.withKeys(shell));
        assertEquals(dialog, spelling.withLabels(shell));
    }

    @Test
    void aComplaintNamesTheFieldAtFault() {
        Spelling spelling =
                new Spelling(STAGE, List.of(Argument.of("flats", "/data/"), Argument.of("darks", "/x;/data/darks")));
        assertEquals(
                new Complaint("“Darks”: /data/darks: no such folder.", Optional.of(ReadOptions.DARKS)),
                spelling.complaint(new InputException("/data/darks: no such folder.")));
        assertEquals(
                new Complaint("“Super-pixels”: Too fine for /data/a.", Optional.of(AnalysisOptions.GRID)),
                spelling.complaint(new OptionException(AnalysisOptions.GRID, "Too fine for /data/a.")));
        assertEquals(
                Optional.of(MaskOptions.SPREAD),
                spelling.complaint(new InputException("No pixels. Raise --spread."))
                        .field());
        assertEquals(
                Optional.of(ReadOptions.BORDER),
                new Spelling(STAGE, List.of(Argument.of("flats", "/data"), Argument.of("border", "99")))
                        .complaint(new InputException("/data/a: nothing is left. Give a narrower --border."))
                        .field());
        assertEquals(new Complaint("No light.", Optional.empty()), spelling.complaint(new InputException("No light.")));
    }

    @Test
    void browsingStartsAtTheFieldsFolderOrTheLastOne(@TempDir Path folder) throws IOException {
        File last = Files.createDirectory(folder.resolve("last")).toFile();
        OptionEditor.rememberChoice(new File(last, "flats"));
        assertEquals(Optional.of(last), OptionEditor.startFolder(""));
        assertEquals(Optional.of(last), OptionEditor.startFolder("image:flat.tif"));
        assertEquals(Optional.of(folder.toFile()), OptionEditor.startFolder(folder.resolve("a*") + ";" + last));
    }

    @Test
    void theHelpGivesEveryKeyBesideItsLabel() {
        String page = HelpWindow.page(STAGE);
        for (Option<?> option : STAGE.options()) {
            assertTrue(page.contains("<code>" + option.key()), option.key());
            assertTrue(page.contains("<b>" + STAGE.labelOf(option) + "</b>"), option.key());
        }
    }
}
