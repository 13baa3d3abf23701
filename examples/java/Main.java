import java.util.Map;

/** Hands the arguments of the task gradient-descent to the student's Solver. */
public class Main {
    public static void main(String[] unused) {
        Protocol.serve(given -> {
            Solver.Result result = Solver.gradientDescent(
                    x -> (Double) Protocol.evaluate("f", x),
                    x -> (double[]) Protocol.evaluate("grad", x),
                    (double[]) given.get("x0"),
                    (Double) given.get("tol"),
                    ((Double) given.get("max_iter")).intValue());
            return Map.of("x", result.x, "status", result.status);
        });
    }
}
