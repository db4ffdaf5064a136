package io.armillary.tests.modules.probe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.error.ListenerException;
import io.armillary.api.error.NotFoundException;
import io.armillary.api.error.UnusableTransactionException;
import io.armillary.api.query.DimensionQueries;
import io.armillary.api.query.Query;
import io.armillary.api.storage.DimensionRecordStorageManager;
import jakarta.annotation.Resource;
import jakarta.ejb.EJB;
import jakarta.inject.Inject;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Status;
import jakarta.transaction.TransactionManager;
import jakarta.transaction.UserTransaction;
import java.io.IOException;
import java.sql.Connection;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import javax.naming.InitialContext;
import javax.sql.DataSource;
import org.assertj.core.api.ThrowableAssert;

/**
 * A module's view of the registry. Each path runs the check of that name, and answers ok or why
 * not.
 */
@WebServlet("/*")
public class ProbeServlet extends HttpServlet {
  private static final long serialVersionUID = 1L;

  @Inject private DimensionRecordStorageManager manager;
  @Inject private UserTransaction transaction;
  @EJB private Notebook notebook;

  @Resource(lookup = DimensionQueries.JNDI_NAME)
  private DimensionQueries queries;

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    try {
      Object result = ProbeServlet.class.getMethod(request.getPathInfo().substring(1)).invoke(this);
      response.getWriter().print(result == null ? "ok" : result);
    } catch (ReflectiveOperationException e) {
      response.setStatus(500);
      e.printStackTrace(response.getWriter());
    }
  }

  public String notesOfByHttp() {
    return notebook.notes("ByHttp").toString();
  }

  public void listenersAndObserversRunInTheInsertingTransaction() throws Exception {
    transaction.begin();
    system("Undone", "s");
    assertThat(notebook.notes("Undone")).hasSize(2);
    transaction.rollback();
    assertThat(notebook.notes("Undone")).isEmpty();
    assertThatThrownBy(() -> system("Vetoed", "veto"))
        .isExactlyInstanceOf(ListenerException.class)
        .hasMessageContaining("no such system");
    assertThat(notebook.notes("Vetoed")).isEmpty();
    assertThat(
            queries.any(
                Query.forRecords("visit_system").where("instrument IN ('Undone', 'Vetoed')")))
        .isFalse();
  }

  public void noContainerExceptionLeaks() throws Exception {
    transaction.begin();
    try {
      put("instrument", Map.of("name", "Leaks"));
      RuntimeException own = new IllegalStateException("the caller's own");
      Query all = Query.forRecords("instrument");
      assertThatThrownBy(
              () ->
                  queries.forEach(
                      all,
                      row -> {
                        throw own;
                      }))
          .isSameAs(own);
      assertThatThrownBy(() -> manager.storage(null)).isExactlyInstanceOf(NotFoundException.class);
      assertThatThrownBy(() -> queries.list(null)).isExactlyInstanceOf(NullPointerException.class);
      assertThat(transaction.getStatus()).isEqualTo(Status.STATUS_ACTIVE);

      transaction.setRollbackOnly();
      DataCoordinate tract =
          DataCoordinate.of(manager.universe(), Map.of("skymap", "m", "tract", 1));
      List<ThrowableAssert.ThrowingCallable> calls =
          List.of(
              () -> queries.count(all),
              () -> queries.expand(tract),
              () -> manager.loadDimensionGroup(1),
              () -> manager.storage("tract").fetchOne(tract),
              () -> manager.governorStorage("instrument").values(),
              () -> put("instrument", Map.of("name", "Late")));
      calls.forEach(
          call ->
              assertThatThrownBy(call)
                  .isExactlyInstanceOf(UnusableTransactionException.class)
                  .hasMessageContaining("marked for rollback"));
    } finally {
      transaction.rollback();
    }
  }

  public void secondPoolWithoutXaIsNamedAsTheCause() throws Exception {
    transaction.begin();
    try {
      other("SELECT 1");
      assertThatThrownBy(() -> put("instrument", Map.of("name", "TwoPools")))
          .isExactlyInstanceOf(UnusableTransactionException.class)
          .hasMessageContaining("XA");
    } finally {
      transaction.rollback();
    }
  }

  public void twoDatabasesCommitAndRollBackTogether() throws Exception {
    for (String name : List.of("XaKept", "XaUndone")) {
      transaction.begin();
      writeBoth(name);
      if (name.equals("XaKept")) {
        transaction.commit();
      } else {
        transaction.rollback();
      }
    }
    assertThat(manager.governorStorage("instrument").values())
        .contains("XaKept")
        .doesNotContain("XaUndone");
  }

  /** The other database refuses the repeated name only when it is asked to prepare. */
  public void refusalToPrepareUndoesBoth() throws Exception {
    transaction.begin();
    put("instrument", Map.of("name", "XaRefused"));
    other("INSERT INTO ledger VALUES ('XaKept')");
    assertThatThrownBy(transaction::commit).isInstanceOf(RollbackException.class);
    assertThat(manager.governorStorage("instrument").values()).doesNotContain("XaRefused");
  }

  public void dieBetweenThePhases() throws Exception {
    String name =
        System.getProperty("jboss.home.dir") == null
            ? "java:appserver/TransactionManager"
            : "java:jboss/TransactionManager";
    transaction.begin();
    InitialContext.<TransactionManager>doLookup(name).getTransaction().enlistResource(new Halter());
    writeBoth("XaRecovered");
    transaction.commit();
  }

  private void writeBoth(String name) throws Exception {
    put("instrument", Map.of("name", name));
    other("INSERT INTO ledger VALUES ('" + name + "')");
  }

  private static void other(String sql) throws Exception {
    String name = System.getProperty("jboss.home.dir") == null ? "jdbc/other" : "java:/jdbc/other";
    try (Connection connection = InitialContext.<DataSource>doLookup(name).getConnection();
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  private void system(String instrument, String name) {
    put("instrument", Map.of("name", instrument));
    put("visit_system", Map.of("instrument", instrument, "id", 1, "name", name));
  }

  private void put(String element, Map<String, ?> fields) {
    manager.storage(element).insert(manager.universe().element(element).recordType().of(fields));
  }
}
