<?xml version="1.0" encoding="UTF-8"?>
<!-- On WildFly, start after Armillary. -->
<jboss xmlns="urn:jboss:1.0">
  <jboss-deployment-dependencies xmlns="urn:jboss:deployment-dependencies:1.0">
    <dependency name="armillary.ear"/>
  </jboss-deployment-dependencies>
</jboss>
