package org.flatcorr.plugin.start;

import java.util.stream.Collectors;
import org.scijava.Priority;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import org.scijava.plugin.PluginService;
import org.scijava.service.AbstractService;
import org.scijava.service.SciJavaService;
import org.scijava.service.Service;

/**
 * On an old Java, withdraws FlatCorr's SciJava plugins before Fiji tries to load them. The menu then keeps the entries
 * of {@code plugins.config}, which say what is wrong, and other plugins' commands do not trip over our preprocessor.
 */
@Plugin(type = Service.class, priority = Priority.EXTREMELY_HIGH)
public final class OldJavaService extends AbstractService implements SciJavaService {
    @Parameter
    PluginService plugins;

    @Override
    public void initialize() {
        if (JavaCheck.isTooOld()) {
            withdraw();
        }
    }

    void withdraw() {
        plugins.removePlugins(plugins.getPlugins().stream()
                .filter(plugin -> plugin.getClassName().startsWith("org.flatcorr."))
                .collect(Collectors.toList()));
    }
}
