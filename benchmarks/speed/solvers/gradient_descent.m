function [x, k] = gradient_descent(f, grad, x0, tol)
% Right. Its backtracking asks for f(x) again at every trial.
x = x0;
k = 0;
while norm(grad(x)) > tol && k < 10000
    g = grad(x);
    t = 1;
    while f(x - t * g) > f(x) - 0.25 * t * (g' * g)
        t = t / 2;
    end
    x = x - t * g;
    k = k + 1;
end
end
