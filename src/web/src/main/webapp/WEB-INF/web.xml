<?xml version="1.0" encoding="UTF-8"?>
<web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0">
  <display-name>Armillary</display-name>
  <welcome-file-list>
    <welcome-file>index.html</welcome-file>
  </welcome-file-list>
  <mime-mapping>
    <extension>js</extension>
    <mime-type>text/javascript</mime-type>
  </mime-mapping>
  <error-page>
    <location>/WEB-INF/error</location>
  </error-page>
  <security-role>
    <role-name>reader</role-name>
  </security-role>
  <security-role>
    <role-name>writer</role-name>
  </security-role>
</web-app>
