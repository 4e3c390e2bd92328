<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>cellfarm</groupId>
    <artifactId>cellfarm</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>cellfarm-analysis-worker</artifactId>
  <description>Samples in, results out.</description>

  <dependencies>
    <dependency>
      <groupId>cellfarm</groupId>
      <artifactId>cellfarm-core</artifactId>
    </dependency>
    <dependency>
      <groupId>cellfarm</groupId>
      <artifactId>cellfarm-schema</artifactId>
    </dependency>
    <dependency>
      <groupId>org.dhatim</groupId>
      <artifactId>fastexcel-reader</artifactId>
    </dependency>
    <dependency>
      <groupId>cellfarm</groupId>
      <artifactId>cellfarm-core</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>cellfarm</groupId>
      <artifactId>cellfarm-schema</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
