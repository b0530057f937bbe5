<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.windrow</groupId>
    <artifactId>windrow</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>shared-vector</artifactId>
  <description>The innermost loops, with vector instructions and without</description>

  <!-- A module of its own, because javac always warns of the incubating API and hides it from a release. -->
  <properties>
    <maven.compiler.release/>
    <maven.compiler.source>17</maven.compiler.source>
    <maven.compiler.target>17</maven.compiler.target>
    <windrow.failOnWarning>false</windrow.failOnWarning>
    <windrow.module>jdk.incubator.vector</windrow.module>
  </properties>
</project>
