package io.armillary.cli.console;

/** The exit codes of a command that fails. */
public enum ExitCode {
  FAILED(1),
  USAGE(2),
  UNAVAILABLE(3),
  DENIED(4),
  CONFLICT(5);
  private final int code;

  ExitCode(int code) {
    this.code = code;
  }

  public int code() {
    return code;
  }
}
