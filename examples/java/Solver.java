import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;

/** Gradient descent with Armijo's backtracking. */
class Solver {
    static class Result {
        final double[] x;
        final String status;

        Result(double[] x, String status) {
            this.x = x;
            this.status = status;
        }
    }

    static Result gradientDescent(ToDoubleFunction<double[]> f, UnaryOperator<double[]> grad,
                                  double[] x0, double tol, int maxIter) {
        double[] x = x0.clone();
        for (int k = 0; ; k++) {
            double[] g = grad.apply(x);
            double slope = Arrays.stream(g).map(entry -> entry * entry).sum();
            if (Math.sqrt(slope) <= tol) return new Result(x, "converged");
            if (k == maxIter) return new Result(x, "max_iterations");
            double value = f.applyAsDouble(x), step = 1;
            // Written so that a NaN counts as no decrease.
            while (!(f.applyAsDouble(moved(x, step, g)) <= value - 0.3 * step * slope)) {
                step /= 2;
                if (step < 1e-20) return new Result(x, "stalled");
            }
            x = moved(x, step, g);
        }
    }

    private static double[] moved(double[] x, double step, double[] g) {
        double[] next = new double[x.length];
        for (int i = 0; i < x.length; i++) next[i] = x[i] - step * g[i];
        return next;
    }
}
