package io.armillary.web.server;

import io.armillary.ejb.storage.StoragesBean;
import jakarta.enterprise.concurrent.ContextServiceDefinition;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.annotation.WebListener;

/**
 * Repeats a definition of {@link StoragesBean}'s, which Payara overlooks on a bean inside a WAR.
 */
@WebListener
@ContextServiceDefinition(
    name = StoragesBean.CONTEXTS_OF_WAR,
    propagated = ContextServiceDefinition.APPLICATION,
    cleared = {},
    unchanged = {ContextServiceDefinition.TRANSACTION, ContextServiceDefinition.ALL_REMAINING})
public class ListenerContexts implements ServletContextListener {}
