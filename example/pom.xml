<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.armillary</groupId>
    <artifactId>armillary</artifactId>
    <version>1.0.0</version>
  </parent>
  <artifactId>armillary-example</artifactId>
  <packaging>war</packaging>
  <description>An observatory's ingest module, which finds the registry by JNDI.</description>
  <dependencies>
    <!-- Provided: a copy in this WAR would be other classes than the registry's. -->
    <dependency>
      <groupId>io.armillary</groupId>
      <artifactId>armillary-api</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>jakarta.platform</groupId>
      <artifactId>jakarta.jakartaee-api</artifactId>
    </dependency>
  </dependencies>
  <build>
    <finalName>observatory</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-war-plugin</artifactId>
        <configuration>
          <archive>
            <manifestEntries>
              <!-- Only WildFly reads this. -->
              <Dependencies>deployment.armillary.ear</Dependencies>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
