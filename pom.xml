<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>org.flatcorr</groupId>
  <artifactId>flatcorr</artifactId>
  <version>1.1.0</version>
  <name>FlatCorr</name>
  <description>Gain, inter-pixel capacitance, non-linearity and the brighter-fatter effect of near-infrared
    detectors, from flat-field correlations.</description>
  <inceptionYear>2026</inceptionYear>
  <organization>
    <name>The FlatCorr developers</name>
  </organization>
  <licenses>
    <license>
      <name>BSD-2-Clause</name>
      <distribution>repo</distribution>
    </license>
  </licenses>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <maven.compiler.release>17</maven.compiler.release>
    <!-- The tests run much code briefly. With less inlining, the JIT compiler takes a third off their CPU time. -->
    <test.jvm>-Xmx2g -Djava.awt.headless=true -XX:+UseSerialGC -XX:MaxInlineLevel=5 -XX:FreqInlineSize=120 -XX:InlineSmallCode=1000</test.jvm>
    <jmh.version>1.37</jmh.version>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.junit</groupId>
        <artifactId>junit-bom</artifactId>
        <version>5.14.2</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
      <!-- The versions that Fiji ships. -->
      <dependency>
        <groupId>org.scijava</groupId>
        <artifactId>pom-scijava</artifactId>
        <version>45.0.0</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>org.scijava</groupId>
      <artifactId>scijava-common</artifactId>
    </dependency>
    <dependency>
      <groupId>net.imglib2</groupId>
      <artifactId>imglib2</artifactId>
    </dependency>
    <dependency>
      <groupId>net.imagej</groupId>
      <artifactId>ij</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
    </dependency>
    <dependency>
      <groupId>gov.nasa.gsfc.heasarc</groupId>
      <artifactId>nom-tam-fits</artifactId>
      <version>1.21.2</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-compress</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.code.gson</groupId>
      <artifactId>gson</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-csv</artifactId>
    </dependency>
    <dependency>
      <groupId>org.yaml</groupId>
      <artifactId>snakeyaml</artifactId>
    </dependency>

    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <version>1.9.3</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.4.1</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jmh</groupId>
      <artifactId>jmh-core</artifactId>
      <version>${jmh.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
        <excludes>
          <exclude>**/version.txt</exclude>
        </excludes>
      </resource>
      <resource>
        <directory>src/main/resources</directory>
        <filtering>true</filtering>
        <includes>
          <include>**/version.txt</include>
        </includes>
      </resource>
      <resource>
        <directory>${project.basedir}</directory>
        <targetPath>META-INF/flatcorr</targetPath>
        <includes>
          <include>LICENSE</include>
          <include>CITATION.cff</include>
        </includes>
      </resource>
      <!-- The menu's examples. plugins.config names the macros, and Fiji finds a script by its place. -->
      <resource>
        <directory>macros</directory>
        <targetPath>org/flatcorr/macros</targetPath>
        <includes>
          <include>*.ijm</include>
        </includes>
      </resource>
      <resource>
        <directory>macros</directory>
        <targetPath>scripts/Plugins/FlatCorr/Worked_Examples</targetPath>
        <includes>
          <include>*.groovy</include>
        </includes>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.3.1</version>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.1</version>
        <executions>
          <!-- SciJava's plugin index has a pass of its own, since its processor always warns on Java 17 source.
               Processing is asked for by name: JDK 23 and later would leave the index out, silently. -->
          <execution>
            <id>plugin-index</id>
            <phase>process-sources</phase>
            <goals>
              <goal>compile</goal>
            </goals>
            <configuration>
              <proc>only</proc>
              <showWarnings>false</showWarnings>
              <compilerArgs combine.self="override"/>
              <annotationProcessorPaths combine.self="override">
                <path>
                  <groupId>org.scijava</groupId>
                  <artifactId>scijava-common</artifactId>
                </path>
              </annotationProcessorPaths>
            </configuration>
          </execution>
          <execution>
            <id>default-compile</id>
            <configuration>
              <proc>none</proc>
              <excludes>
                <exclude>**/start/*.java</exclude>
              </excludes>
            </configuration>
          </execution>
          <!-- The classes that tell a user of Java 8 why the rest cannot run. -->
          <execution>
            <id>java-8</id>
            <phase>compile</phase>
            <goals>
              <goal>compile</goal>
            </goals>
            <configuration>
              <release>8</release>
              <proc>none</proc>
              <compileSourceRoots>
                <root>${project.build.sourceDirectory}/org/flatcorr/plugin/start</root>
                <root>${project.build.sourceDirectory}/org/flatcorr/cli/start</root>
              </compileSourceRoots>
              <excludes>
                <exclude>package-info.java</exclude>
              </excludes>
              <!-- JDK 21 and later call release 8 obsolete. -->
              <compilerArgs combine.children="append">
                <arg>-Xlint:-options</arg>
              </compilerArgs>
            </configuration>
          </execution>
        </executions>
        <configuration>
          <!-- Plain string concatenation spares a short run the start-up of invokedynamic. -->
          <compilerArgs>
            <arg>-XDstringConcat=inline</arg>
          </compilerArgs>
          <annotationProcessorPaths>
            <path>
              <groupId>org.openjdk.jmh</groupId>
              <artifactId>jmh-generator-annprocess</artifactId>
              <version>${jmh.version}</version>
            </path>
          </annotationProcessorPaths>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.5.4</version>
        <configuration>
          <!-- Most tests use one core. -->
          <forkCount>2</forkCount>
          <argLine>${test.jvm}</argLine>
          <environmentVariables>
            <LC_ALL>C.UTF-8</LC_ALL>
          </environmentVariables>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <version>3.4.2</version>
        <configuration>
          <archive>
            <manifest>
              <addDefaultImplementationEntries>true</addDefaultImplementationEntries>
              <addDefaultSpecificationEntries>true</addDefaultSpecificationEntries>
            </manifest>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <version>3.6.1</version>
        <configuration>
          <createDependencyReducedPom>false</createDependencyReducedPom>
          <filters>
            <filter>
              <artifact>*:*</artifact>
              <excludes>
                <exclude>META-INF/MANIFEST.MF</exclude>
                <!-- All but our own. A slash here would become a backslash on Windows. -->
                <exclude>%regex[META-INF.maven.(?!org.flatcorr).+]</exclude>
                <exclude>META-INF/versions/**</exclude>
                <exclude>module-info.class</exclude>
                <!-- Or javac would run SciJava's processor on whoever compiles against the jar. -->
                <exclude>META-INF/services/javax.annotation.processing.Processor</exclude>
              </excludes>
            </filter>
          </filters>
          <transformers>
            <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
            <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
              <resource>META-INF/json/org.scijava.plugin.Plugin</resource>
            </transformer>
            <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
              <resource>META-INF/LICENSE</resource>
            </transformer>
            <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
              <resource>META-INF/LICENSE.txt</resource>
            </transformer>
            <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
              <resource>META-INF/NOTICE</resource>
            </transformer>
            <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
              <resource>META-INF/NOTICE.txt</resource>
            </transformer>
          </transformers>
        </configuration>
        <executions>
          <!-- For Fiji, which ships every other library that we use. -->
          <execution>
            <id>fiji</id>
            <phase>package</phase>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/FlatCorr_.jar</outputFile>
              <artifactSet>
                <includes>
                  <include>gov.nasa.gsfc.heasarc:nom-tam-fits</include>
                  <include>org.apache.commons:commons-csv</include>
                </includes>
              </artifactSet>
              <relocations>
                <relocation>
                  <pattern>nom.tam</pattern>
                  <shadedPattern>org.flatcorr.shaded.nom.tam</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.apache.commons.csv</pattern>
                  <shadedPattern>org.flatcorr.shaded.commons.csv</shadedPattern>
                </relocation>
              </relocations>
              <transformers combine.children="append">
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer"/>
              </transformers>
            </configuration>
          </execution>
          <!-- For the shell and plain ImageJ. A host's own copies, such as AstroImageJ's nom.tam, cannot get in. -->
          <execution>
            <id>standalone</id>
            <phase>package</phase>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/FlatCorr_standalone.jar</outputFile>
              <artifactSet>
                <!-- Annotations that no code reads. -->
                <excludes>
                  <exclude>com.github.spotbugs:spotbugs-annotations</exclude>
                  <exclude>com.google.code.findbugs:jsr305</exclude>
                  <exclude>jakarta.annotation:jakarta.annotation-api</exclude>
                </excludes>
              </artifactSet>
              <relocations>
                <relocation>
                  <pattern>nom.tam</pattern>
                  <shadedPattern>org.flatcorr.shaded.nom.tam</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.apache.commons</pattern>
                  <shadedPattern>org.flatcorr.shaded.commons</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>com.google.gson</pattern>
                  <shadedPattern>org.flatcorr.shaded.gson</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.yaml</pattern>
                  <shadedPattern>org.flatcorr.shaded.yaml</shadedPattern>
                </relocation>
              </relocations>
              <transformers combine.children="append">
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <mainClass>org.flatcorr.cli.start.ShellStart</mainClass>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- Fiji's updater reads a jar's version from its name. -->
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.1.0</version>
        <executions>
          <execution>
            <id>versioned-jar</id>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <copy file="${project.build.directory}/FlatCorr_.jar" overwrite="true"
                      tofile="${project.build.directory}/FlatCorr_-${project.version}.jar"/>
              </target>
            </configuration>
          </execution>
          <!-- The classes of a small run, archived for the launcher. FlatCorr runs without, so this may fail. -->
          <execution>
            <id>class-archive</id>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <property name="standalone" location="${project.build.directory}/FlatCorr_standalone"/>
                <property name="training" location="${project.build.directory}/class-archive"/>
                <delete file="${standalone}.jsa" failonerror="false"/>
                <mkdir dir="${training}"/>
                <java jar="${standalone}.jar" fork="true" dir="${training}" output="${training}/simulate.log">
                  <jvmarg value="-XX:TieredStopAtLevel=1"/>
                  <arg line="simulate --out ramps --overwrite --size 256 --frames 14"/>
                </java>
                <java jar="${standalone}.jar" fork="true" dir="${training}" output="${training}/characterize.log">
                  <jvmarg value="-XX:TieredStopAtLevel=1"/>
                  <jvmarg value="-XX:ArchiveClassesAtExit=classes.jsa"/>
                  <arg line="characterize --flats ramps/flats --darks ramps/darks --out result --overwrite --tests"/>
                </java>
                <move file="${training}/classes.jsa" tofile="${standalone}.jsa" failonerror="false"/>
                <delete dir="${training}/ramps"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- The tests named *IT use the two jars. -->
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <version>3.5.4</version>
        <configuration>
          <forkCount>2</forkCount>
          <argLine>${test.jvm}</argLine>
          <environmentVariables>
            <LC_ALL>C.UTF-8</LC_ALL>
          </environmentVariables>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- The formatter, the linter and the compiler's strict checks. The launcher leaves them out with -Dquick. -->
    <profile>
      <id>checks</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <showWarnings>true</showWarnings>
              <compilerArgs combine.children="append">
                <!-- The three lints left out concern libraries' jars and annotations, not our source. -->
                <arg>-Xlint:all,-processing,-path,-classfile</arg>
                <arg>-Werror</arg>
                <arg>-XDcompilePolicy=simple</arg>
                <arg>--should-stop=ifError=FLOW</arg>
                <!-- Numeric records carry arrays, and are never compared or hashed. -->
                <arg>-Xplugin:ErrorProne -Xep:ArrayRecordComponent:OFF -XepExcludedPaths:.*/generated-.*</arg>
              </compilerArgs>
              <annotationProcessorPaths combine.children="append">
                <path>
                  <groupId>com.google.errorprone</groupId>
                  <artifactId>error_prone_core</artifactId>
                  <version>2.42.0</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
          </plugin>
          <plugin>
            <groupId>com.diffplug.spotless</groupId>
            <artifactId>spotless-maven-plugin</artifactId>
            <version>3.5.0</version>
            <configuration>
              <java>
                <palantirJavaFormat>
                  <version>2.90.0</version>
                </palantirJavaFormat>
              </java>
            </configuration>
            <executions>
              <execution>
                <phase>validate</phase>
                <goals>
                  <goal>check</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <!-- The jars of sources and of Javadoc, which -Dquick leaves out too. -->
    <profile>
      <id>documentation</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-source-plugin</artifactId>
            <version>3.3.1</version>
            <executions>
              <execution>
                <goals>
                  <goal>jar-no-fork</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-javadoc-plugin</artifactId>
            <version>3.11.2</version>
            <configuration>
              <subpackages>org.flatcorr.api</subpackages>
              <doclint>all,-missing</doclint>
              <detectJavaApiLink>false</detectJavaApiLink>
              <detectOfflineLinks>false</detectOfflineLinks>
              <notimestamp>true</notimestamp>
              <quiet>true</quiet>
              <additionalJOptions>
                <option>-J-XX:TieredStopAtLevel=1</option>
                <option>-J-XX:+UseSerialGC</option>
              </additionalJOptions>
            </configuration>
            <executions>
              <execution>
                <goals>
                  <goal>jar</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
