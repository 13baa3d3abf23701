function [x, residual, k] = cg(A, b, tol, max_iter)
% Right. It starts at 0, and stops on the relative residual.
x = zeros(size(b));
r = b;
p = r;
k = 0;
while k < max_iter && norm(r) > tol * norm(b)
    alpha = (r' * r) / (p' * A * p);
    x = x + alpha * p;
    previous = r;
    r = r - alpha * A * p;
    p = r + (r' * r) / (previous' * previous) * p;
    k = k + 1;
end
residual = norm(r);
end
