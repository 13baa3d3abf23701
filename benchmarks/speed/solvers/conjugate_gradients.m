function [x, status] = conjugate_gradients(A, b, x0, tol, max_iter)
% Never returns: its residual is never renewed.
x = x0;
r = b - A * x;
while norm(r) > tol
    x = x + (r' * r) / (r' * A * r) * r;
end
status = 'converged';
end
