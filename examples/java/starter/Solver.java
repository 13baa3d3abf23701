import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;

class Solver {
    static class Result {
        final double[] x;
        final String status;

        Result(double[] x, String status) {
            this.x = x;
            this.status = status;
        }
    }

    /** The status is "converged" once the gradient's norm is at most tol, or "max_iterations". */
    static Result gradientDescent(ToDoubleFunction<double[]> f, UnaryOperator<double[]> grad,
                                  double[] x0, double tol, int maxIter) {
        throw new UnsupportedOperationException("not written yet");
    }
}
