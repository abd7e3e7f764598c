// A test that runs the venue through its HTTP API, with nothing but the JDK (17 or later).
//
//     venue run --faults --manual-clock 2027-01-04T10:00:00 --data test-data
//     java examples/ApiTest.java http://127.0.0.1:9880 9878
//
// The class Engine stands in for your own FIX system.

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Scanner;

public class ApiTest {
    static final HttpClient HTTP = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    static final String LOGIN = "Basic " + Base64.getEncoder().encodeToString("OPS:demo".getBytes());
    static String api;

    public static void main(String[] arguments) throws Exception {
        api = arguments[0] + "/api/";
        post("reset", "{}");
        post("connections", "{'comp_id': 'JAVA', 'target_comp_id': 'EXCHANGE'}");
        post("stage", "{'symbol': 'FIBXF7', 'offers': [{'quantity': 5, 'price': 10001}]}");

        try (Engine engine = new Engine(Integer.parseInt(arguments[1]))) {
            engine.send("A", "98=0|108=30|");
            check(engine.read().get("35").equals("A"), "logged on");

            post("faults", "{'connection': 'JAVA', 'fault': 'drop', 'type': '8'}");
            engine.send("D", "11=o1|55=FIBXF7|54=1|38=2|40=2|44=10001|");
            Map<String, String> fill = engine.read();
            check(fill.get("34").equals("3") && fill.get("32").equals("2"), "the fill came, and message 2 did not");

            engine.send("2", "7=2|16=2|");
            check(engine.read().get("150").equals("0"), "the lost acknowledgement was resent");
        }
        check(get("book?symbol=FIBXF7").contains("\"quantity\":3"), "three are left on offer");
        check(get("traffic?order=o1").contains("dropped on purpose"), "the traffic shows what was lost");
    }

    static void check(boolean holds, String what) {
        if (!holds) throw new AssertionError("not so: " + what);
        System.out.println("ok: " + what);
    }

    static String get(String route) throws Exception {
        return call(HttpRequest.newBuilder(URI.create(api + route)));
    }

    /** Single quotes keep the JSON above readable. */
    static void post(String route, String json) throws Exception {
        var body = HttpRequest.BodyPublishers.ofString(json.replace('\'', '"'));
        String answer = call(HttpRequest.newBuilder(URI.create(api + route)).POST(body));
        if (!answer.startsWith("{\"ok\":true")) throw new IOException(answer);
    }

    static String call(HttpRequest.Builder request) throws Exception {
        var response = HTTP.send(request.header("Authorization", LOGIN).build(), HttpResponse.BodyHandlers.ofString());
        if (response.statusCode() != 200) throw new IOException(response.body());
        return response.body();
    }

    static class Engine implements AutoCloseable {
        static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("yyyyMMdd-HH:mm:ss");
        final Socket socket;
        final Scanner fields;
        int number = 0;

        Engine(int port) throws IOException {
            socket = new Socket("127.0.0.1", port);
            socket.setSoTimeout(30_000);
            fields = new Scanner(socket.getInputStream(), StandardCharsets.ISO_8859_1).useDelimiter("\u0001");
        }

        void send(String type, String rest) throws IOException {
            String now = ZonedDateTime.now(ZoneOffset.UTC).format(TIME);
            String body = "35=" + type + "|49=JAVA|56=EXCHANGE|34=" + ++number + "|52=" + now + "|" + rest;
            String text = ("8=FIX.4.4|9=" + body.length() + "|" + body).replace('|', '\u0001');
            text += String.format("10=%03d\u0001", text.chars().sum() % 256);
            socket.getOutputStream().write(text.getBytes(StandardCharsets.ISO_8859_1));
        }

        Map<String, String> read() {
            Map<String, String> message = new HashMap<>();
            while (!message.containsKey("10")) {
                String[] field = fields.next().split("=", 2);
                message.put(field[0], field[1]);
            }
            return message;
        }

        public void close() throws IOException {
            socket.close();
        }
    }
}
