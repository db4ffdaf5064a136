package io.armillary.store.job;

/** Where a job stands, in the words of UWS. */
public enum JobPhase {
  PENDING,
  QUEUED,
  EXECUTING,
  COMPLETED,
  ERROR,
  ABORTED;

  /** Returns whether the job will never change its phase again. */
  public boolean isFinal() {
    return this == COMPLETED || this == ERROR || this == ABORTED;
  }
}
