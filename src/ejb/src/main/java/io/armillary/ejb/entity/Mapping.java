package io.armillary.ejb.entity;

import io.armillary.ejb.sql.Link;
import io.armillary.ejb.sql.Sql;
import io.armillary.ejb.sql.SqlFailure;
import jakarta.persistence.criteria.CriteriaQuery;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.sql.DataSource;
import org.hibernate.JDBCException;
import org.hibernate.SessionFactory;
import org.hibernate.StatelessSession;
import org.hibernate.boot.MetadataSources;
import org.hibernate.boot.registry.BootstrapServiceRegistryBuilder;
import org.hibernate.boot.registry.StandardServiceRegistryBuilder;
import org.hibernate.cfg.AvailableSettings;
import org.hibernate.engine.transaction.jta.platform.internal.NoJtaPlatform;
import org.hibernate.query.NativeQuery;

/**
 * Some entity classes, mapped by Hibernate. Sessions borrow a link's connection, and so its
 * transaction.
 */
public final class Mapping implements AutoCloseable {
  private final SessionFactory factory;

  Mapping(DataSource source, String schema, ClassLoader loader, Collection<Class<?>> entities) {
    StandardServiceRegistryBuilder services =
        new StandardServiceRegistryBuilder(
                new BootstrapServiceRegistryBuilder().applyClassLoader(loader).build())
            .applySetting(AvailableSettings.JAKARTA_NON_JTA_DATASOURCE, source)
            .applySetting(AvailableSettings.JTA_PLATFORM, NoJtaPlatform.INSTANCE)
            .applySetting(AvailableSettings.JAKARTA_VALIDATION_MODE, "none")
            .applySetting(AvailableSettings.XML_MAPPING_ENABLED, false)
            .applySetting(AvailableSettings.DEFAULT_SCHEMA, Sql.name(schema).toString());
    MetadataSources sources = new MetadataSources(services.build());
    entities.forEach(sources::addAnnotatedClass);
    factory = sources.buildMetadata().buildSessionFactory();
  }

  /** Maps the tables that every registry has. */
  public static Mapping ofFixedTables(DataSource source, String schema) {
    return new Mapping(
        source, schema, Mapping.class.getClassLoader(), List.of(Attribute.class, SavedGroup.class));
  }

  public <T> T call(Link link, Function<StatelessSession, T> work) {
    try (StatelessSession session =
        factory.withStatelessOptions().connection(link.connection()).openStatelessSession()) {
      return work.apply(session);
    } catch (JDBCException e) {
      throw new SqlFailure(e.getSQLException());
    }
  }

  public void run(Link link, Consumer<StatelessSession> work) {
    call(
        link,
        session -> {
          work.accept(session);
          return true;
        });
  }

  public <T> List<T> all(Link link, Class<T> entity) {
    return call(
        link,
        session -> {
          CriteriaQuery<T> query = session.getCriteriaBuilder().createQuery(entity);
          return session.createSelectionQuery(query.select(query.from(entity))).getResultList();
        });
  }

  /** Returns the entities that a query selects with all their columns. */
  public <T> List<T> select(Link link, Class<T> entity, Sql sql) {
    return call(
        link,
        session -> {
          NativeQuery<T> query = session.createNativeQuery(sql.toString(), entity);
          int position = 1;
          for (Sql.Parameter parameter : sql.parameters()) {
            query.setParameter(position++, parameter.value());
          }
          return query.getResultList();
        });
  }

  @Override
  public void close() {
    factory.close();
  }
}
