function x = bfgs(fg, x0, tol)
% Wrong and slow: it stops when any one component is small, and every search is very fine.
x = x0;
H = eye(numel(x));
[~, g] = fg(x);
while abs(g) > tol
    d = -H * g;
    low = 0;
    high = 1;
    while fg(x + high * d) < fg(x + high / 2 * d), high = 2 * high; end
    for i = 1:50
        third = (high - low) / 3;
        if fg(x + (low + third) * d) < fg(x + (high - third) * d)
            high = high - third;
        else
            low = low + third;
        end
    end
    s = (low + high) / 2 * d;
    x = x + s;
    [~, next] = fg(x);
    y = next - g;
    g = next;
    V = eye(numel(x)) - s * y' / (s' * y);
    H = V * H * V' + s * s' / (s' * y);
end
end
