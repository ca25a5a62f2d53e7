package org.flatcorr.plugin.help;

import ij.IJ;
import ij.plugin.PlugIn;
import java.awt.EventQueue;
import java.awt.GraphicsEnvironment;
import java.util.Locale;
import org.flatcorr.base.Version;
import org.flatcorr.plugin.dialog.HelpWindow;
import org.flatcorr.plugin.dialog.Resource;

/** The pages behind "FlatCorr Help" and "About FlatCorr". Without a screen, they go to the Log. */
public final class Help implements PlugIn {
    /**
     * Shows one page.
     *
     * @param page {@code Help} or {@code About}
     */
    @Override
    public void run(String page) {
        String html = html(page);
        if (IJ.getInstance() == null || GraphicsEnvironment.isHeadless()) {
            IJ.log(html.replaceAll("<[^>]*>", "").replace("&amp;", "&").strip());
        } else {
            EventQueue.invokeLater(() -> HelpWindow.show(IJ.getInstance(), page, html));
        }
    }

    static String html(String page) {
        return Resource.text(Help.class, page.toLowerCase(Locale.ROOT) + ".html")
                .replace("VERSION", Version.NUMBER);
    }
}
