package io.armillary.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.armillary.api.error.RegistryException;
import io.armillary.cli.console.ExitCode;
import io.armillary.cli.console.Failure;
import io.armillary.cli.console.TextTable;
import io.armillary.cli.host.Versions;
import io.armillary.core.text.UntypedText;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.util.logging.LogManager;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line. */
@Command(
    name = "armillary",
    description = "A dimension registry for sky surveys.",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Armillary.Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    subcommands = {
      ServeCommand.class,
      DescribeCommand.class,
      DefineCommand.class,
      ImportCommand.class,
      ExportCommand.class,
      QueryCommand.class,
      ChangesCommand.class,
      CheckCommand.class,
      EntitiesCommand.class,
      PartitionCommand.class,
      BackupCommand.class,
      RestoreCommand.class,
      CopyCommand.class
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  armillary serve --demo",
      "  armillary query --help",
      "",
      "Exit codes: 0 done, 1 failed, 2 bad usage, 3 unavailable, 4 denied, 5 conflict."
    })
public final class Armillary {
  private static final int SIGPIPE = 141;

  /** Gives the text of {@code --version}. */
  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"Armillary " + Versions.armillary()};
    }
  }

  private Armillary() {}

  public static void main(String[] arguments) {
    System.setOut(new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8));
    System.setErr(new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8));
    // Libraries would otherwise add their own lines to a command's one.
    LogManager.getLogManager().reset();
    checkDecoded(arguments);
    System.exit(
        new CommandLine(new Armillary())
            .addSubcommand(Simulator.installed().benchCommand())
            // Java's own parser would also take 1f and 0x1p3.
            .registerConverter(double.class, Armillary::decimal)
            .setExpandAtFiles(false)
            // So that --order-by can take -day_obs, which looks like the option -d.
            .setAllowOptionsAsOptionParameters(true)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler((error, given) -> misused(error))
            .setExecutionExceptionHandler((error, command, parsed) -> failed(error, command))
            .execute(arguments));
  }

  /**
   * Java puts U+FFFD for bytes that the locale cannot decode, and a query would then find nothing.
   */
  private static void checkDecoded(String[] arguments) {
    for (int i = 0; i < arguments.length; i++) {
      if (arguments[i].indexOf('\uFFFD') >= 0) {
        System.err.println(
            "Cannot read argument "
                + (i + 1)
                + ": it is not "
                + System.getProperty("native.encoding")
                + " text. Set LC_ALL to an installed locale that has your terminal's encoding.");
        System.exit(ExitCode.USAGE.code());
      }
    }
  }

  private static double decimal(String text) {
    try {
      return UntypedText.ofArgument(text).toDouble();
    } catch (IllegalArgumentException e) {
      throw new TypeConversionException(String.valueOf(e.getMessage()));
    }
  }

  private static int misused(ParameterException error) {
    CommandLine command = error.getCommandLine();
    if (command.getParent() == null
        && error.getMessage() != null
        && error.getMessage().startsWith("Missing required subcommand")) {
      command.usage(System.err);
    } else {
      System.err.println(
          String.valueOf(error.getMessage()).replaceAll("(?i)(password=)[^&'\\s]*", "$1..."));
      UnmatchedArgumentException.printSuggestions(error, System.err);
      System.err.println("See " + command.getCommandSpec().qualifiedName() + " --help.");
    }
    return ExitCode.USAGE.code();
  }

  private static int failed(Exception error, CommandLine command) throws Exception {
    if (error instanceof IOException && Failure.reason(error).equals("Broken pipe")) {
      // The reader of the output, such as head, has had enough.
      return SIGPIPE;
    }
    Failure failure;
    if (error instanceof Failure given) {
      failure = given;
    } else if (error instanceof RegistryException) {
      failure = new Failure(ExitCode.FAILED, String.valueOf(error.getMessage()));
    } else if (error instanceof IOException
        || error instanceof UncheckedIOException
        || error instanceof SQLException) {
      failure = Failure.cannot("finish " + command.getCommandName(), error);
    } else {
      throw error;
    }
    System.err.println(TextTable.printable(String.valueOf(failure.getMessage())));
    return failure.exit().code();
  }
}
