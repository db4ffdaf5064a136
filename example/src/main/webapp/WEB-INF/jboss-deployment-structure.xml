<?xml version="1.0" encoding="UTF-8"?>
<!-- On WildFly, share the API and the driver with Armillary, but not its own copy of Hibernate. -->
<jboss-deployment-structure>
  <deployment>
    <dependencies>
      <module name="deployment.armillary.ear">
        <imports>
          <include path="io/armillary/api/**"/>
          <exclude path="**"/>
        </imports>
      </module>
      <module name="org.postgresql"/>
    </dependencies>
  </deployment>
</jboss-deployment-structure>
