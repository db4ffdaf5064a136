<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE glassfish-web-app PUBLIC "-//GlassFish.org//DTD GlassFish Application Server 3.1 Servlet 3.0//EN" "http://glassfish.org/dtds/glassfish-web-app_3_0-1.dtd">
<glassfish-web-app>
  <context-root>/</context-root>
  <security-role-mapping>
    <role-name>reader</role-name>
    <group-name>reader</group-name>
  </security-role-mapping>
  <security-role-mapping>
    <role-name>writer</role-name>
    <group-name>writer</group-name>
  </security-role-mapping>
</glassfish-web-app>
