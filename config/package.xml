<?xml version="1.0" encoding="UTF-8"?>
<!-- target/fbsbl-package.tar: runs wherever it is unpacked, with Java alone. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>package</id>
  <formats>
    <format>tar</format>
  </formats>
  <fileSets>
    <fileSet>
      <includes>
        <include>README.md</include>
        <include>bin/*.options</include>
        <include>deploy/*.*</include>
        <include>deploy/Dockerfile</include>
        <include>docs/**</include>
        <include>examples/**</include>
        <include>jobs/**</include>
        <include>sample-data/**</include>
      </includes>
    </fileSet>
    <fileSet>
      <includes>
        <include>bin/fbsbl</include>
        <include>deploy/submit</include>
      </includes>
      <fileMode>0755</fileMode>
    </fileSet>
    <fileSet>
      <directory>target</directory>
      <outputDirectory>lib</outputDirectory>
      <includes>
        <include>fbsbl.jar</include>
        <include>spark/jars/*</include>
      </includes>
    </fileSet>
  </fileSets>
</assembly>
