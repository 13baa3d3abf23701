function varargout = optcheck_pcg (varargin)
  % pcg as MATLAB has it. Octave's own fails if further arguments follow an empty preconditioner.
  % The first call has no arguments, and finds Octave's own before the stand-in hides it.
  persistent own = @pcg;
  mlock ();
  if (nargin == 0)
    return;
  end
  further = varargin(8:end);
  given = varargin(1:min (7, end));
  for i = find (cellfun (@is_function_handle, given))
    operator = given{i};
    given{i} = @(x) operator (x, further{:});
  end
  [varargout{1:nargout}] = own (given{:});
end
