package org.flatcorr.plugin.start;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPath;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.scijava.Context;
import org.scijava.plugin.PluginInfo;
import org.scijava.plugin.PluginService;
import org.scijava.plugin.SciJavaPlugin;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;
import org.yaml.snakeyaml.Yaml;

class PackagingTest {
    private final XPath path = XPathFactory.newInstance().newXPath();

    private static Document pom() throws Exception {
        return DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(new File("pom.xml"));
    }

    @Test
    void theCitationIsOfThisRelease() throws Exception {
        Map<String, Object> citation = new Yaml().load(Files.readString(Path.of("CITATION.cff")));
        assertEquals(path.evaluate("/project/version", pom()), citation.get("version"));
        assertEquals(path.evaluate("/project/licenses/license/name", pom()), citation.get("license"));
        assertTrue(citation.keySet().containsAll(List.of("cff-version", "message", "title", "authors")));
    }

    @Test
    void thePageStatesTheCoordinatesAndEveryDependency() throws Exception {
        String page = Files.readString(Path.of("docs", "packaging.md"));
        Document pom = pom();
        for (String part : List.of("groupId", "artifactId", "version")) {
            String line = "<" + part + ">" + path.evaluate("/project/" + part, pom) + "</" + part + ">";
            assertTrue(page.contains(line), "docs/packaging.md lacks " + line);
        }
        NodeList used =
                (NodeList) path.evaluate("/project/dependencies/dependency[not(scope)]", pom, XPathConstants.NODESET);
        assertTrue(used.getLength() > 0);
        for (int i = 0; i < used.getLength(); i++) {
            String name = "`" + path.evaluate("concat(groupId, ':', artifactId)", used.item(i)) + "`";
            assertTrue(page.contains(name), "docs/packaging.md lacks " + name);
        }
    }

    @Test
    void javaEightIsTooOldAndSeventeenIsNot() {
        assertEquals(8, JavaCheck.release("1.8"));
        assertEquals(21, JavaCheck.release("21"));
        assertFalse(JavaCheck.isTooOld());
    }

    @Test
    void onlyOurPluginsAreWithdrawn() {
        try (Context context = new Context(PluginService.class)) {
            PluginService plugins = context.service(PluginService.class);
            PluginInfo<?> ours = new PluginInfo<>("org.flatcorr.plugin.Demo", SciJavaPlugin.class);
            PluginInfo<?> other = new PluginInfo<>("org.example.Other", SciJavaPlugin.class);
            plugins.addPlugins(List.of(ours, other));
            OldJavaService service = new OldJavaService();
            context.inject(service);
            service.initialize();
            assertTrue(plugins.getPlugins().contains(ours));
            service.withdraw();
            assertFalse(plugins.getPlugins().contains(ours));
            assertTrue(plugins.getPlugins().contains(other));
        }
    }
}
