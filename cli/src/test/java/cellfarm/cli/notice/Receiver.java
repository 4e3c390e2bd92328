package cellfarm.cli.notice;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Takes calls on loopback. */
final class Receiver implements AutoCloseable {
    static final int NO_ANSWER = 0;

    record Call(String path, Headers headers, String body) {}

    final List<Call> calls = new CopyOnWriteArrayList<>();
    volatile int status;
    private final HttpServer server;

    Receiver(int status) throws IOException {
        this.status = status;
        server = HttpServer.create(new InetSocketAddress(InetAddress.getAllByName("127.0.0.1")[0], 0), 0);
        server.createContext("/", this::take);
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/hook";
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private void take(HttpExchange exchange) throws IOException {
        int answer = status;
        String body = new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
        calls.add(new Call(exchange.getRequestURI().getPath(), exchange.getRequestHeaders(), body));
        if (answer != NO_ANSWER) {
            exchange.getResponseHeaders().add("Location", url() + "/moved");
            exchange.sendResponseHeaders(answer, -1);
            exchange.close();
        }
    }
}
