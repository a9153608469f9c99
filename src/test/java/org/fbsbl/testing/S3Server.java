package org.fbsbl.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import org.assertj.core.api.Assertions;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.function.ThrowingConsumer;

/** MinIO, behind a relay that counts downloads and can hold a request up. */
public final class S3Server implements AutoCloseable {
  private static final int PORT = 9000;
  private static final int RELAY_PORT = 9001;
  private static final String KEY = "made-up-key";

  public static final Map<String, String> SETTINGS =
      Map.of(
          "fs.s3a.endpoint",
          "http://127.0.0.1:" + RELAY_PORT,
          "fs.s3a.endpoint.region",
          "us-east-1",
          "fs.s3a.path.style.access",
          "true",
          "fs.s3a.access.key",
          KEY,
          "fs.s3a.secret.key",
          KEY,
          "fs.s3a.aws.credentials.provider",
          "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider");

  private final Process minio;
  private final ServerSocket relay;
  private final AtomicLong downloaded = new AtomicLong();
  private volatile Hold hold = new Hold("(?!)");

  /** The first request that matches waits until it is released. */
  public record Hold(String pattern, CountDownLatch reached, CountDownLatch released) {
    Hold(String pattern) {
      this(pattern, new CountDownLatch(1), new CountDownLatch(1));
    }
  }

  /** It has one bucket, named data. */
  public S3Server(Path program, Path folder) throws Exception {
    assertThat(NetworkInterface.networkInterfaces().map(NetworkInterface::getName))
        .as("a network namespace with nothing but loopback")
        .containsExactly("lo");
    Files.createDirectories(folder.resolve("store/data"));
    minio =
        Processes.start(
            folder.resolve("minio.log"),
            Map.of(
                "MINIO_ROOT_USER",
                KEY,
                "MINIO_ROOT_PASSWORD",
                KEY,
                "MINIO_BROWSER",
                "off",
                "MINIO_UPDATE",
                "off"),
            List.of(
                program.toString(),
                "server",
                "--address",
                "127.0.0.1:" + PORT,
                "--certs-dir",
                folder.resolve("certs").toString(),
                folder.resolve("store").toString()));
    while (!Files.readString(folder.resolve("minio.log")).contains("API:")) {
      assertThat(minio.isAlive()).as(Files.readString(folder.resolve("minio.log"))).isTrue();
      Thread.sleep(100);
    }
    relay = new ServerSocket(RELAY_PORT, 100, InetAddress.getLoopbackAddress());
    inBackground(
        () -> {
          while (true) {
            connect(relay.accept());
          }
        });
  }

  public Hold hold(String pattern) {
    hold = new Hold(pattern);
    return hold;
  }

  /** The bytes of the answers to requests for files under in/, since the last call. */
  public long takeDownloads() {
    return downloaded.getAndSet(0);
  }

  @Override
  public void close() throws IOException {
    relay.close();
    minio.destroyForcibly().onExit().join();
  }

  private void connect(Socket client) throws IOException {
    Socket server = new Socket(InetAddress.getLoopbackAddress(), PORT);
    AtomicBoolean isInput = new AtomicBoolean();
    pump(
        client,
        server,
        request -> {
          isInput.set(request.startsWith("GET /data/in/"));
          Hold now = hold;
          if (now.reached().getCount() > 0
              && Pattern.compile(now.pattern()).matcher(request).find()) {
            now.reached().countDown();
            now.released().await();
          }
        });
    pump(server, client, answer -> downloaded.addAndGet(isInput.get() ? answer.length() : 0));
  }

  private static void pump(Socket from, Socket to, ThrowingConsumer<String> watcher)
      throws IOException {
    to.setTcpNoDelay(true);
    inBackground(
        () -> {
          try (to) {
            byte[] bytes = new byte[1 << 16];
            for (int read; (read = from.getInputStream().read(bytes)) > 0; ) {
              watcher.accept(new String(bytes, 0, read, StandardCharsets.ISO_8859_1));
              to.getOutputStream().write(bytes, 0, read);
            }
          }
        });
  }

  /** It ends when a socket closes. */
  private static void inBackground(ThrowingCallable work) {
    Thread thread = new Thread(() -> Assertions.catchThrowable(work));
    thread.setDaemon(true);
    thread.start();
  }
}
