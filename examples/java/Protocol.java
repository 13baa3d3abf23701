import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.util.*;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A client of optcheck's protocol, version 1, for any task. */
final class Protocol {
    private static final BufferedReader IN = new BufferedReader(new InputStreamReader(System.in));

    /** Answers calls for ever. The solver gets the arguments by name, and returns the fields. */
    static void serve(Function<Map<String, Object>, Object> solver) {
        send(Map.of("optcheck", "ready", "version", 1));
        while (true) {
            @SuppressWarnings("unchecked")
            var arguments = (Map<String, Object>) receive().get("arguments");
            try {
                Map<String, Object> reply = new HashMap<>();
                reply.put("optcheck", "return");
                reply.put("result", solver.apply(arguments));
                // They go back so that the grader can see whether the solver changed them.
                reply.put("arguments", arguments);
                send(reply);
            } catch (Throwable error) {
                report(error);
            }
        }
    }

    /** The value of f, grad or hess: a Double, a double[] or a double[][]. */
    static Object evaluate(String function, Object at) {
        send(Map.of("optcheck", "evaluate", "function", function, "at", at));
        var reply = receive();
        if (reply.get("optcheck").equals("stop")) {
            report(new Throwable("stopped"));
            System.exit(1);
        }
        if (reply.get("optcheck").equals("error")) {
            throw new IllegalArgumentException((String) reply.get("message"));
        }
        return reply.get("value");
    }

    private static void report(Throwable error) {
        var stack = Arrays.stream(error.getStackTrace()).limit(100).map(frame -> Map.of(
                "file", String.valueOf(frame.getFileName()),
                "line", frame.getLineNumber(),
                "function", frame.getMethodName()));
        send(Map.of("optcheck", "error", "message", error.toString(), "stack", stack.toArray()));
    }

    private static void send(Map<String, ?> message) {
        System.out.println(json(message));
        System.out.flush();
    }

    private static Map<?, ?> receive() {
        try {
            return (Map<?, ?>) new Parser(IN.readLine()).value();
        } catch (Exception graderHasGone) {
            System.exit(1);
            return null;
        }
    }

    private static String json(Object value) {
        if (value instanceof double[]) {
            return json(Arrays.stream((double[]) value).boxed().toArray());
        }
        if (value instanceof Object[]) {
            return Arrays.stream((Object[]) value).map(Protocol::json)
                    .collect(Collectors.joining(",", "[", "]"));
        }
        if (value instanceof Map) {
            return ((Map<?, ?>) value).entrySet().stream()
                    .map(entry -> json(entry.getKey()) + ":" + json(entry.getValue()))
                    .collect(Collectors.joining(",", "{", "}"));
        }
        if (value == null || value instanceof Boolean
                || value instanceof Number && Double.isFinite(((Number) value).doubleValue())) {
            return String.valueOf(value);
        }
        // Java spells NaN and the infinities as the protocol does.
        var text = new StringBuilder("\"");
        for (char c : value.toString().toCharArray()) {
            boolean plain = c >= ' ' && c <= '~' && c != '"' && c != '\\';
            text.append(plain ? String.valueOf(c) : String.format("\\u%04x", (int) c));
        }
        return text.append('"').toString();
    }

    /** Enough for the grader's messages, which have no spaces between their parts. */
    private static final class Parser {
        private final String text;
        private int at;

        Parser(String text) {
            this.text = text;
        }

        Object value() {
            int start = at;
            char first = text.charAt(at++);
            if (first == '{' || first == '[') {
                var items = new ArrayList<Object>();
                do {
                    items.add(value());
                } while (",:".indexOf(text.charAt(at++)) >= 0);
                return first == '{' ? object(items) : array(items);
            }
            if (first == '"') {
                while (text.charAt(at) != '"') at += text.charAt(at) == '\\' ? 2 : 1;
                String word = text.substring(start + 1, at++);
                boolean number = List.of("NaN", "Infinity", "-Infinity").contains(word);
                return number ? Double.valueOf(word) : word;
            }
            while (",]}".indexOf(text.charAt(at)) < 0) at++;
            return Double.valueOf(text.substring(start, at));
        }

        private static Object object(List<Object> items) {
            var object = new HashMap<Object, Object>();
            for (int i = 0; i < items.size(); i += 2) object.put(items.get(i), items.get(i + 1));
            return object;
        }

        private static Object array(List<Object> items) {
            if (items.get(0) instanceof double[]) return items.toArray(new double[0][]);
            return items.stream().mapToDouble(item -> (Double) item).toArray();
        }
    }
}
