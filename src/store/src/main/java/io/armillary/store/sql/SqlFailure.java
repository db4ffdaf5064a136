package io.armillary.store.sql;

import com.google.common.base.Throwables;
import io.armillary.api.error.ContentionException;
import io.armillary.api.error.DatabaseException;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.error.LimitExceededException;
import io.armillary.api.error.ReadOnlyException;
import io.armillary.api.error.RegistryException;
import io.armillary.api.error.StorageFullException;
import io.armillary.api.error.UnavailableException;
import io.armillary.api.error.UnusableTransactionException;
import io.armillary.core.text.Messages;
import java.net.SocketTimeoutException;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/** An error of the database, on its way to being put in the registry's terms. */
public final class SqlFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** How the pools of Payara and WildFly say that a second resource cannot join a transaction. */
  private static final Pattern NOT_ENLISTED =
      Pattern.compile("non-XA Resource|Could not enlist|Unable to enlist");

  /** How Payara's pool says that a connection broke as it was lent, without the driver's error. */
  private static final Pattern BROKE_IN_POOL =
      Pattern.compile("XAResource\\.start|physical connection");

  private final SQLException error;

  public SqlFailure(SQLException error) {
    super(error);
    // A server's pool wraps the driver's exception, which alone has the state.
    this.error =
        Throwables.getCausalChain(error).stream()
            .filter(PSQLException.class::isInstance)
            .map(SQLException.class::cast)
            .findFirst()
            .orElse(error);
  }

  /** Returns the database's error that some library's exception wraps, if it wraps one. */
  public static Optional<SqlFailure> behind(Throwable wrapper) {
    return Throwables.getCausalChain(wrapper).stream()
        .filter(SQLException.class::isInstance)
        .findFirst()
        .map(cause -> new SqlFailure((SQLException) cause));
  }

  /** Returns whether the database did not answer in time, as against refusing or hanging up. */
  boolean isSilence() {
    return Throwables.getCausalChain(error).stream()
        .anyMatch(SocketTimeoutException.class::isInstance);
  }

  /** Returns the five characters that name the kind of error; a failure to connect has class 08. */
  public String state() {
    return Objects.requireNonNullElse(error.getSQLState(), "08000");
  }

  public Optional<ServerErrorMessage> report() {
    return error instanceof PSQLException server
        ? Optional.ofNullable(server.getServerErrorMessage())
        : Optional.empty();
  }

  /** Returns the error for a call in a transaction that can no longer commit. */
  public static RegistryException rollbackOnly(@Nullable Throwable cause) {
    return new UnusableTransactionException(
        "Cannot use the registry: the caller's transaction is marked for rollback. End it, and begin another.",
        cause);
  }

  private String ownMessage() {
    String message = String.valueOf(error.getMessage());
    return BROKE_IN_POOL.matcher(message).find() ? "the connection was lost" : message;
  }

  /** Returns the error to show, which holds no SQL. */
  public RegistryException translated() {
    if (!(error instanceof PSQLException)
        && Throwables.getCausalChain(error).stream()
            .anyMatch(cause -> NOT_ENLISTED.matcher(String.valueOf(cause.getMessage())).find())) {
      return new UnusableTransactionException(
          "Cannot join the caller's transaction: it uses another data source, and two can share one only with XA. Use the registry's data source for both, or make both XA.",
          error);
    }
    String why =
        isSilence()
            ? "it does not answer"
            : report().map(ServerErrorMessage::getMessage).orElseGet(this::ownMessage);
    return switch (state()) {
      case "40001", "40P01", "55P03" ->
          new ContentionException(
              "Cannot finish the transaction: it clashed with another. Nothing was stored; try again.",
              error);
      case "53100" ->
          new StorageFullException(
              "Cannot go on: the database's disk is full. Nothing was stored.", error);
      case "25P02" -> rollbackOnly(error);
      case "25006" -> new ReadOnlyException("Cannot write: the database is read-only.");
      case "22003" ->
          new InvalidQueryException(
              "Cannot compute the expression: a result is too large, or too near zero, for 64 bits.");
      // An administrator, or a time limit of the database's own, has stopped the work.
      case "57014", "25P03", "25P04" ->
          new UnavailableException(
              Messages.cannot("finish", "the database stopped the work: " + why), error);
      default ->
          switch (state().substring(0, 2)) {
            case "53" ->
                new UnavailableException(
                    Messages.cannot("go on", "the database is short of room: " + why), error);
            case "08", "28", "3D", "57" ->
                new UnavailableException(Messages.cannot("reach the database", why), error);
            case "54" ->
                new LimitExceededException(Messages.cannot("go past a limit of the database", why));
            default -> new DatabaseException(Messages.cannot("use the database", why), error);
          };
    };
  }
}
