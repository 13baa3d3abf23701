function [x, k] = golden(f, a, b, tol)
% Right.
ratio = (sqrt(5) - 1) / 2;
k = 0;
while b - a > tol
    left = b - ratio * (b - a);
    right = a + ratio * (b - a);
    if f(left) < f(right), b = right; else, a = left; end
    k = k + 1;
    fprintf('%3d %12.8f %12.8f\n', k, a, b);
end
x = (a + b) / 2;
end
