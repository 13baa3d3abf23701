function [x, status] = gradient_descent(f, grad, x0, tol, max_iter)
  % Gradient descent with Armijo's backtracking.
  x = x0;
  for k = 0:max_iter
    g = grad(x);
    if norm(g) <= tol
      status = 'converged';
      return
    end
    if k == max_iter
      break
    end
    step = backtrack(f, x, g);
    if isempty(step)
      status = 'stalled';
      return
    end
    x = x - step * g;
  end
  status = 'max_iterations';
end

function step = backtrack(f, x, g)
  value = f(x);
  step = 1;
  % Written so that a NaN counts as no decrease.
  while ~(f(x - step * g) <= value - 0.3 * step * (g' * g))
    step = step / 2;
    if step < 1e-20
      step = [];
      return
    end
  end
end
