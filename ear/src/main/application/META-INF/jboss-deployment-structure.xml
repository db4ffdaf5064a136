<?xml version="1.0" encoding="UTF-8"?>
<!-- On WildFly the beans must use the very driver classes that the server's data source does. -->
<jboss-deployment-structure>
  <deployment>
    <dependencies>
      <module name="org.postgresql" export="true" optional="true"/>
      <!-- The codecs of Parquet use sun.misc.Unsafe. -->
      <module name="jdk.unsupported" export="true"/>
    </dependencies>
  </deployment>
</jboss-deployment-structure>
