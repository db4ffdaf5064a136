<?xml version="1.0" encoding="UTF-8"?>
<!-- Payara misses the annotations of an API jar that it loads itself. The beans mark rollbacks themselves. -->
<ejb-jar xmlns="https://jakarta.ee/xml/ns/jakartaee" version="4.0">
  <assembly-descriptor>
    <application-exception>
      <exception-class>io.armillary.api.error.RegistryException</exception-class>
      <rollback>false</rollback>
      <inherited>true</inherited>
    </application-exception>
  </assembly-descriptor>
</ejb-jar>
