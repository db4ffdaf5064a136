package io.armillary.tests.modules.probe;

import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;

/** A party to a two-phase commit that ends the server's process when it is told to commit. */
final class Halter implements XAResource {
  @Override
  public void commit(Xid xid, boolean onePhase) {
    Runtime.getRuntime().halt(9);
  }

  @Override
  public int prepare(Xid xid) {
    return XA_OK;
  }

  @Override
  public void start(Xid xid, int flags) {}

  @Override
  public void end(Xid xid, int flags) {}

  @Override
  public void rollback(Xid xid) {}

  @Override
  public void forget(Xid xid) {}

  @Override
  public Xid[] recover(int flag) {
    return new Xid[0];
  }

  @Override
  public boolean isSameRM(XAResource other) {
    return other == this;
  }

  @Override
  public int getTransactionTimeout() {
    return 0;
  }

  @Override
  public boolean setTransactionTimeout(int seconds) {
    return false;
  }
}
