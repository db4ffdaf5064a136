<?xml version="1.0" encoding="UTF-8"?>
<persistence xmlns="https://jakarta.ee/xml/ns/persistence" version="3.0">
  <persistence-unit name="observatory" transaction-type="JTA">
    <provider>org.hibernate.jpa.HibernatePersistenceProvider</provider>
    <jta-data-source>java:global/dimensions/datasource</jta-data-source>
    <!-- The entities that the queries reach, with their parents. -->
    <class>io.armillary.entities.Band</class>
    <class>io.armillary.entities.DayObs</class>
    <class>io.armillary.entities.Instrument</class>
    <class>io.armillary.entities.PhysicalFilter</class>
    <class>io.armillary.entities.Visit</class>
    <class>io.armillary.example.Seeing</class>
    <exclude-unlisted-classes>true</exclude-unlisted-classes>
    <properties>
      <property name="hibernate.transaction.jta.platform" value="io.armillary.example.ServerJtaPlatform"/>
      <property name="hibernate.jpa.compliance.query" value="false"/>
      <!-- Payara cannot load classes through Hibernate's enhancer. -->
      <property name="hibernate.enhancer.enableDirtyTracking" value="false"/>
      <property name="hibernate.enhancer.enableLazyInitialization" value="false"/>
      <property name="hibernate.enhancer.enableAssociationManagement" value="false"/>
    </properties>
  </persistence-unit>
</persistence>
