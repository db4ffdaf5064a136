<?xml version="1.0" encoding="UTF-8"?>
<!-- An error of the registry leaves this module's beans unwrapped, and undoes their work. -->
<ejb-jar xmlns="https://jakarta.ee/xml/ns/jakartaee" version="4.0">
  <assembly-descriptor>
    <application-exception>
      <exception-class>io.armillary.api.error.RegistryException</exception-class>
      <rollback>true</rollback>
      <inherited>true</inherited>
    </application-exception>
  </assembly-descriptor>
</ejb-jar>
