package dev.lowvar.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/** For a server in another process, which must be told its port. */
public final class Ports {
  private Ports() {}

  /** One that nothing on loopback listens on just now. */
  public static int free() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
